using System.CommandLine;
using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Link.Anchoring;
using Aed.Link.Beacons;
using Aed.Link.Wearables;
using Aed.Sites;

namespace Aed.Cli.Commands.Radio;

internal sealed class BeaconCommand : AedCommand
{
    private const int WeakestDbm = -100;
    private const int StrongestDbm = -20;

    // In the order of BeaconFormat.
    private static readonly string[] FormatNames = ["indoor-positioning", "ibeacon", "eddystone"];

    private readonly RadioOptions _radio = new();
    private readonly Option<string> _site = new("--site") { Description = "The site file.", HelpName = "FILE", Required = true };
    private readonly Option<int> _floor =
        new("--floor") { Description = "The level that this computer stands on.", HelpName = "N", Required = true };

    private readonly Option<string[]> _formats = new Option<string[]>("--format")
    {
        Description = "Send only this format. May be repeated. By default, all that the system allows.",
    }.AcceptOnlyFromAmong(FormatNames);

    private readonly Option<int> _power = new("--power-at-1m")
    {
        Description = "This adapter's signal in dBm as measured one metre away. Wearables judge their distance by it.",
        HelpName = "DBM",
        DefaultValueFactory = _ => BeaconFrame.UsualPowerAt1MDbm,
    };

    private readonly Option<bool> _broadcastOnly = new("--broadcast-only")
    {
        Description = "Never connect to a wearable. Only those that already hold the site will be anchored.",
    };

    public BeaconCommand()
        : base(
            "beacon",
            "Act as a location beacon: broadcast this floor, and hand the site to wearables that come close.",
            "aed beacon --site station.json --floor 0",
            "aed beacon --site station.json --floor 3 --format ibeacon --broadcast-only")
    {
        foreach (var option in new Option[] { _site, _floor, _formats, _power, _broadcastOnly })
        {
            Options.Add(option);
        }

        _radio.AddTo(this);
        SetAction(RunAsync);
    }

    private static async Task ServeAsync(BeaconStation station, SiteCourier? courier, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] jobs =
            courier is null ? [station.WatchAsync(stop.Token)] : [station.WatchAsync(stop.Token), courier.RunAsync(stop.Token)];
        await Task.WhenAny(jobs);
        await stop.CancelAsync();
        await Task.WhenAll(jobs);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = Plan(parsed);
        var output = TextWriter.Synchronized(parsed.InvocationConfiguration.Output);
        await using var radio = await _radio.OpenAsync(parsed, cancellation);
        var courier = parsed.GetValue(_broadcastOnly) ? null : NewCourier(parsed, radio, plan, output);
        await using var station = await BeaconStation.StartAsync(radio, plan, cancellation);
        foreach (var (format, reason) in station.LeftOut)
        {
            parsed.InvocationConfiguration.Error.WriteLine($"Not sending {FormatNames[(int)format]}. {reason}");
        }

        string formats = string.Join(", ", station.Formats.Select(format => FormatNames[(int)format]));
        output.WriteLine($"Broadcasting level {plan.Level} of {plan.Site.Name} as {formats}. Press Ctrl+C to stop.");
        await ServeAsync(station, courier, cancellation);
    }

    private SiteCourier NewCourier(ParseResult parsed, IRadio radio, BeaconPlan plan, TextWriter output)
    {
        var key = _radio.RequireKey(parsed, parsed.InvocationConfiguration.Error.WriteLine);
        return new SiteCourier(
            radio, key, TimeProvider.System, plan, new WearableFilter(_radio.Wearables(parsed)), output.WriteLine);
    }

    private BeaconPlan Plan(ParseResult parsed)
    {
        var site = SiteFile.Load(parsed.GetRequiredValue(_site));
        var plan = new BeaconPlan(site, parsed.GetValue(_floor)) { PowerAt1MDbm = parsed.GetValue(_power) };
        SiteTables.RequireFloor(plan.Site, plan.Level);
        if (plan.PowerAt1MDbm is < WeakestDbm or > StrongestDbm)
        {
            throw new UserException($"--power-at-1m must be from {WeakestDbm} to {StrongestDbm} dBm.");
        }

        return parsed.GetValue(_formats) is { Length: > 0 } names
            ? plan with { Formats = [.. names.Select(name => (BeaconFormat)Array.IndexOf(FormatNames, name))] }
            : plan;
    }
}
