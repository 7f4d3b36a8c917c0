using System.CommandLine;
using Aed.Station;

namespace Aed.Cli.Commands.Station;

internal sealed class LogCommand : AedCommand
{
    private const double LongestS = 30 * 24 * 3600;

    private readonly Option<bool> _raw = new("--raw")
    {
        Description = "Also record every sensor sample, for 'aed replay'. Zeroes each wearable's height as it starts.",
    };

    private readonly Option<string> _note = new("--note") { Description = "A note to begin the log with.", HelpName = "TEXT" };
    private readonly Option<double?> _seconds;
    private readonly StationSetup _setup;

    public LogCommand()
        : base(
            "log",
            "Log real wearers and show their heights in the terminal, with no page.",
            "aed log",
            "aed log --raw --seconds 120 --note \"East stairs, three floors\" --data walk",
            "aed log delete \"Room 12\" --yes")
    {
        Add(_raw);
        Add(_note);
        _seconds = this.AddNumber("--seconds", 1, LongestS, "Stop after this long. By default, at Ctrl+C.");
        _setup = new StationSetup(this);
        Add(new LogDeleteCommand());
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var terminal = _setup.CreateTerminal(parsed);
        var options = _setup.Read(parsed, terminal.Say) with { RecordsAllRaw = parsed.GetValue(_raw) };
        var broker = _setup.OpenBroker(parsed, options);
        await using var radio = broker is null ? await _setup.OpenRadioAsync(parsed, cancellation) : null;
        await using var station = await StationHost.StartAsync(
            broker ?? _setup.SourceOver(radio!, parsed, options), options, cancellation);
        var startedAt = options.Time.GetUtcNow();
        if (parsed.GetValue(_note) is { } note)
        {
            await station.Actions.AddNoteAsync(note, wearerId: null, by: null);
        }

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (parsed.GetValue(_seconds) is { } seconds)
        {
            ending.CancelAfter(TimeSpan.FromSeconds(seconds));
        }

        terminal.Say($"Logging to {options.DataFolder} (Ctrl+C stops it)");
        await terminal.FollowAsync(station, ending.Token);
        if (!station.Situation.TakeSnapshot().Wearers.Any(wearer => wearer.MeasuredAt >= startedAt))
        {
            terminal.Say("No wearable was heard, so nothing was logged. 'aed scan' lists those in reach.");
            return 1;
        }

        string export = options.RecordsAllRaw ? $"raw --from {startedAt.UtcDateTime:s}Z" : "readings";
        terminal.Say($"For a CSV file: aed export {export} --data \"{options.DataFolder}\" --out log.csv");
        return 0;
    }
}
