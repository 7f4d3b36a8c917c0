using System.CommandLine;
using Aed.Bluetooth;
using Aed.Cli.Commands.Integrations;
using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Sites;
using Aed.Station;
using Aed.Station.Web;

namespace Aed.Cli.Commands.Station;

internal sealed class ConsoleCommand : AedCommand
{
    private const double LongestEscalationS = 3600;

    private readonly Option<string> _directory = new("--directory")
    {
        Description = "A folder of site files in which to look up GPS fixes. By default, --site alone.",
        HelpName = "DIR",
    };

    private readonly Option<bool> _browserBluetooth = new("--browser-bluetooth")
    {
        Description = "Use the Bluetooth of the browser that shows the page (Chrome or Edge). The default on macOS.",
    };

    private readonly Option<Profile?> _profile;
    private readonly Option<double?> _escalateAfter;
    private readonly StationSetup _setup;
    private readonly PageOptions _page;
    private readonly AccessOptions _access;
    private readonly OutputOptions _outputs;

    public ConsoleCommand()
        : base(
            "console",
            "Show real wearers on a live page, sound their alarms, and log them.",
            "aed console --profile fire --site site.json --floor 0",
            "aed console --profile care --site site.json --broker mqtt://localhost --keep-days 90",
            "aed console --listen 0.0.0.0 --token-file token.txt --tls-cert cert.pem --tls-key key.pem")
    {
        _profile = this.AddProfile(
            "Sets the page and every wearable's alarms. Without it: the lab page, and wearables keep their own profile.");
        _escalateAfter = this.AddNumber(
            "--escalate-after", 1, LongestEscalationS, "Seconds before an unanswered alert escalates. Default: 60.");
        _page = new PageOptions(this);
        _access = new AccessOptions(this);
        _setup = new StationSetup(this);
        Add(_browserBluetooth);
        Add(_directory);
        _outputs = new OutputOptions(this);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = _setup.CreateTerminal(parsed);
        var options = ReadOptions(parsed, terminal);
        var broker = _setup.OpenBroker(parsed, options);
        if (broker is not null && parsed.GetValue(_browserBluetooth))
        {
            throw new UserException("Choose --broker or --browser-bluetooth, not both.");
        }

        var browser = broker is null && (parsed.GetValue(_browserBluetooth) || !Radios.HasNativeSupport)
            ? new BrowserRadio()
            : null;
        await using var radio = browser ?? (broker is null ? await _setup.OpenRadioAsync(parsed, cancellation) : null);
        await using var outputs = new OpenOutputs(_outputs.Open(parsed, options.Site, options.Time, terminal.Say));
        options = options with
        {
            Outputs = outputs.All,
            Web = options.Web! with
            {
                BrowserBluetooth = browser is null ? null : new BrowserBluetooth(BrowserRadio.OpenScript, browser.ServeAsync),
            },
        };

        await using var station = await StationHost.StartAsync(
            broker ?? _setup.SourceOver(radio!, parsed, options), options, cancellation);
        terminal.Say($"Logging to {options.DataFolder}");
        _page.Announce(parsed, station.Address!, terminal);
        await terminal.FollowAsync(station, cancellation);
    }

    private StationOptions ReadOptions(ParseResult parsed, LiveTerminal terminal)
    {
        var options = _setup.Read(parsed, terminal.Say);
        return options with
        {
            Profile = parsed.GetValue(_profile),
            EscalateAfter = parsed.GetValue(_escalateAfter) is { } seconds
                ? TimeSpan.FromSeconds(seconds)
                : options.EscalateAfter,
            Directory = parsed.GetValue(_directory) is { } folder ? BuildingDirectory.Load(folder) : null,
            Web = _access.Read(parsed, _page.PortOf(parsed) ?? WebOptions.DefaultPort, terminal.Say),
        };
    }
}
