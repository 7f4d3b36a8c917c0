using System.CommandLine;
using Aed.Cli.Commands.Integrations;
using Aed.Cli.Commands.Radio;
using Aed.Common;
using Aed.Gateway;
using Aed.Link;
using Aed.Sites;
using Aed.Station;
using Aed.Station.Storage;

namespace Aed.Cli.Commands.Station;

/// <summary>What the console and the logger share: the site, the log, and where real wearers come from.</summary>
internal sealed class StationSetup
{
    private const double LeastDays = 0.001;
    private const double MostDays = 36_500;

    private readonly Option<string> _site = new("--site")
    {
        Description = "The building's site file. Without one there are heights but no floors.",
        HelpName = "FILE",
    };

    private readonly Option<int?> _floor = new("--floor")
    {
        Description = "The level that this computer is on. Wearables that come close are anchored to it.",
        HelpName = "LEVEL",
    };

    private readonly Option<bool> _quiet = new("--quiet") { Description = "Print only alerts and problems, not heights." };
    private readonly RadioOptions _radio = new();
    private readonly DataOption _data;
    private readonly Option<double?> _keepDays;
    private readonly BrokerOptions _broker;

    public StationSetup(Command command)
    {
        command.Add(_site);
        command.Add(_floor);
        _data = new DataOption(command);
        _keepDays = command.AddNumber(
            "--keep-days", LeastDays, MostDays, "Delete what is older than this from the log. By default all is kept.");
        command.Add(_quiet);
        _radio.AddTo(command);
        _broker = new BrokerOptions(command, "broker", "Take wearers from the site's gateways on this MQTT broker");
    }

    public LiveTerminal CreateTerminal(ParseResult parsed) =>
        new(parsed.InvocationConfiguration) { ShowsHeights = !parsed.GetValue(_quiet) };

    public StationOptions Read(ParseResult parsed, Action<string> warn)
    {
        var site = parsed.GetValue(_site) is { } path ? SiteFile.Load(path, warn) : null;
        if (parsed.GetValue(_floor) is { } level)
        {
            (site ?? throw new UserException("--floor needs --site.")).RequireFloor(level);
        }

        return new StationOptions
        {
            DataFolder = _data.Of(parsed),
            Site = site,
            Retention = parsed.GetValue(_keepDays) is { } days ? TimeSpan.FromDays(days) : null,
            Warn = warn,
        };
    }

    /// <summary>Null where no broker is named.</summary>
    public IWearerSource? OpenBroker(ParseResult parsed, StationOptions options)
    {
        if (_broker.Read(parsed) is not { } broker)
        {
            return null;
        }

        if (parsed.GetValue(_floor) is not null || _radio.Wearables(parsed).Count > 0)
        {
            throw new UserException("With --broker the gateways do the listening. Give --floor and --wearable to them.");
        }

        var site = options.Site ?? throw new UserException("--broker needs --site, with the file that the gateways were given.");
        var settings = new BrokerSourceSettings(broker, site.Id)
        {
            ProgressPath = Path.Combine(options.DataFolder, "gateways.json"),
            Report = options.Warn,
        };
        return new BrokerSource(settings, options.Time);
    }

    public Task<IRadio> OpenRadioAsync(ParseResult parsed, CancellationToken cancellation) =>
        _radio.OpenAsync(parsed, cancellation);

    public RadioSource SourceOver(IRadio radio, ParseResult parsed, StationOptions options) =>
        new(radio, options.Time, new RadioSourceOptions
        {
            Site = options.Site,
            FloorLevel = parsed.GetValue(_floor),
            Wearables = _radio.Wearables(parsed),
            Key = _radio.OpenKey(parsed, options.Warn),
            Resume = new LogReader(options.DataFolder).FindResumePoint,
            OnProblem = options.Warn,
        });
}
