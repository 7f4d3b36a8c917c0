using System.CommandLine;
using Aed.Common;
using Aed.Firmware;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using Aed.Sites;

namespace Aed.Cli.Commands.Radio;

internal sealed class DeviceSettingsCommand : WearableCommand
{
    private readonly Option<string> _method =
        new Option<string>("--method") { Description = "How height is worked out." }.AcceptOnlyFromAmong([.. Names.Methods]);

    private readonly Option<string> _profile =
        new Option<string>("--profile") { Description = "What the wearable sounds an alarm for." }
            .AcceptOnlyFromAmong("lab", "fire", "care");

    private readonly Option<string> _site =
        new("--site") { Description = "Store this site's address, floors and beacons.", HelpName = "FILE" };
    private readonly Option<int?> _floor =
        new("--floor") { Description = "Say which level of its site the wearable is on.", HelpName = "N" };
    private readonly Option<bool> _forgetSite = new("--forget-site") { Description = "Erase the site, leaving height relative." };
    private readonly Option<bool> _zero = new("--zero") { Description = "Count height from here." };

    public DeviceSettingsCommand()
        : base(
            "settings",
            "Change a wearable's stored settings, then show them.",
            "aed device settings",
            "aed device settings --profile fire --site station.json --floor 0")
    {
        foreach (var option in new Option[] { _method, _profile, _site, _floor, _forgetSite, _zero })
        {
            Options.Add(option);
        }
    }

    protected override Work Plan(ParseResult parsed)
    {
        int? level = parsed.GetValue(_floor);
        var site = LoadSite(parsed, level);
        var changes = Changes(parsed).ToList();
        return async (wearable, output, cancellation) =>
        {
            if (level is not null && site is null && wearable.Info.FloorCount == 0)
            {
                throw new UserException("The wearable holds no site, so --floor needs --site.");
            }

            foreach (var change in changes)
            {
                await wearable.SendAsync(change, cancellation);
            }

            if (site is not null)
            {
                await wearable.GiveSiteAsync(site, cancellation);
            }

            if (level is not null)
            {
                await wearable.SendAsync(ControlWrite.Anchor(wearable.Info.SiteId, level.Value), cancellation);
                output.WriteLine($"Anchored on level {level}.");
            }

            await DeviceReport.WriteSettingsAsync(wearable, output, cancellation);
        };
    }

    private SiteTable? LoadSite(ParseResult parsed, int? level)
    {
        string? path = parsed.GetValue(_site);
        if (parsed.GetValue(_forgetSite) && (path is not null || level is not null))
        {
            throw new UserException("--forget-site cannot go with --site or --floor.");
        }

        if (level is < -SiteTable.MaxLevel or > SiteTable.MaxLevel)
        {
            throw new UserException($"--floor must be within ±{SiteTable.MaxLevel}.");
        }

        if (path is null)
        {
            return null;
        }

        var site = SiteFile.Load(path);
        if (level is not null)
        {
            SiteTables.RequireFloor(site, level.Value);
        }

        return SiteTables.From(site);
    }

    private IEnumerable<ControlWrite> Changes(ParseResult parsed)
    {
        if (parsed.GetValue(_method) is { } method)
        {
            yield return ControlWrite.SetMethod(Names.ParseMethod(method)!.Value);
        }

        if (parsed.GetValue(_profile) is { } profile)
        {
            yield return ControlWrite.SetProfile(Enum.Parse<Profile>(profile, ignoreCase: true));
        }

        if (parsed.GetValue(_forgetSite))
        {
            yield return ControlWrite.ForgetSite();
        }

        if (parsed.GetValue(_zero))
        {
            yield return ControlWrite.Zero();
        }
    }
}
