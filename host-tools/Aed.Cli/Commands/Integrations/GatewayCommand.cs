using System.CommandLine;
using Aed.Cli.Commands.Radio;
using Aed.Cli.Commands.Station;
using Aed.Common;
using Aed.Gateway;
using Aed.Gateway.Relaying;
using Aed.Link;
using Aed.Sites;

namespace Aed.Cli.Commands.Integrations;

internal sealed class GatewayCommand : AedCommand
{
    private const int BytesPerMegabyte = 1 << 20;
    private const int LongestSpoolHours = 24 * 365;

    private readonly Option<string> _site = new("--site")
    {
        Description = "The building's site file.",
        HelpName = "SITE",
        Required = true,
    };

    private readonly Option<int?> _floor = new("--floor")
    {
        Description = "The level that this computer stands on. Wearables that come close are anchored to it.",
        HelpName = "N",
    };

    private readonly Option<string?> _id = new("--id")
    {
        Description = "This gateway's name, unique in the site. By default, the computer's.",
        HelpName = "ID",
    };

    private readonly Option<string?> _spool = new("--spool")
    {
        Description = "Where readings are kept for consoles that missed them. By default, in the user's data folder.",
        HelpName = "DIR",
    };

    private readonly Option<int> _spoolMegabytes = new("--spool-mb")
    {
        Description = "The spool's greatest size; the oldest readings go first.",
        HelpName = "N",
        DefaultValueFactory = _ => (int)(SpoolLimits.Default.MaxBytes / BytesPerMegabyte),
    };

    private readonly Option<int> _spoolHours = new("--spool-hours")
    {
        Description = "How long readings are kept.",
        HelpName = "N",
        DefaultValueFactory = _ => (int)SpoolLimits.Default.MaxAge.TotalHours,
    };

    private readonly BrokerOptions _broker;
    private readonly RadioOptions _radio = new();

    public GatewayCommand()
        : base(
            "gateway",
            "Relay the wearables that this computer hears to consoles, through an MQTT broker.",
            "aed gateway --site site.json --floor=2 --broker mqtt://localhost",
            "aed gateway --site site.json --floor=0 --id lobby --broker mqtts://broker.example --broker-credentials login.txt")
    {
        Add(_site);
        Add(_floor);
        Add(_id);
        _broker = new BrokerOptions(this, "broker", "The MQTT broker", isRequired: true);
        Add(_spool);
        Add(_spoolMegabytes);
        Add(_spoolHours);
        _radio.AddTo(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var time = TimeProvider.System;
        var messages = TextWriter.Synchronized(parsed.InvocationConfiguration.Error);
        void Report(string message) => messages.WriteLine($"{time.GetLocalNow():HH:mm:ss} {message}");

        var site = SiteFile.Load(parsed.GetRequiredValue(_site));
        var floor = parsed.GetValue(_floor) is { } level ? site.RequireFloor(level) : null;
        var settings = ReadSettings(parsed, site) with { Report = Report };
        await using var radio = await _radio.OpenAsync(parsed, cancellation);
        var options = new RadioSourceOptions
        {
            Site = site,
            FloorLevel = floor?.Level,
            Wearables = _radio.Wearables(parsed),
            Key = _radio.OpenKey(parsed, Report),
            OnProblem = Report,
        };
        using var relay = new GatewayRelay(new RadioSource(radio, time, options), settings, time);
        string anchoring = floor is null ? "Without --floor it anchors nobody" : $"It anchors to floor {floor.DisplayName}";
        Report($"Gateway {site.Id}/{settings.GatewayId} is spooling to {settings.SpoolFolder}. {anchoring}. Ctrl+C stops it.");
        await relay.RunAsync(cancellation);
    }

    private GatewaySettings ReadSettings(ParseResult parsed, Site site)
    {
        (long megabytes, int hours) = (parsed.GetValue(_spoolMegabytes), parsed.GetValue(_spoolHours));
        if (megabytes < 1 || hours is < 1 or > LongestSpoolHours)
        {
            throw new UserException(
                $"{_spoolMegabytes.Name} must be at least 1, and {_spoolHours.Name} from 1 to {LongestSpoolHours}.");
        }

        string id = SiteId.Check(parsed.GetValue(_id) ?? SiteId.From(Environment.MachineName), _id.Name);
        string folder = parsed.GetValue(_spool) is { Length: > 0 } given
            ? given
            : Path.Combine(DataOption.UsualFolder, "spool", site.Id, id);
        return new GatewaySettings(_broker.Read(parsed)!, site.Id, id, folder)
        {
            SpoolLimits = new SpoolLimits(megabytes * BytesPerMegabyte, TimeSpan.FromHours(hours)),
        };
    }
}
