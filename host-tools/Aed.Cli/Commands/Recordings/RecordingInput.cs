using System.CommandLine;
using System.Diagnostics;
using Aed.Common;
using Aed.Recordings;
using Aed.Recordings.Tables;

namespace Aed.Cli.Commands.Recordings;

/// <summary>The FILE argument and import options of every command that reads one recording.</summary>
internal sealed class RecordingInput
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A recording: CSV, a phone log, or an export as a zip or folder. It may be gzipped.",
    };

    private readonly Option<string[]> _columns = new("--column")
    {
        Description = "Says what a column holds, by header or number. "
            + "NAME is time, ax, ay, az, gx, gy, gz, mx, my, mz or pressure. Repeatable.",
        HelpName = "NAME=HEADER:UNIT",
    };

    private readonly Option<double?> _rateHz = new("--rate")
    {
        Description = "Spaces the rows evenly, for a table without usable times.",
        HelpName = "HZ",
    };

    public RecordingInput(Command command)
    {
        command.Arguments.Add(_file);
        command.Options.Add(_columns);
        command.Options.Add(_rateHz);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_file);

    public Recording Open(ParseResult parsed)
    {
        double? rateHz = parsed.GetValue(_rateHz);
        if (rateHz is not (null or (>= 0.01 and <= 100_000)))
        {
            throw new UserException($"--rate must be between 0.01 and 100000 Hz, not {rateHz}.");
        }

        var columns = (parsed.GetValue(_columns) ?? []).Select(ColumnMapping.Parse).ToList();
        return Recording.Open(Path(parsed), new ImportOptions { Columns = columns, RateHz = rateHz });
    }

    /// <summary>Passes items through, showing progress once reading has taken a while, and the import notes at the end.</summary>
    public static IEnumerable<T> WithProgress<T>(IEnumerable<T> items, Recording recording, TextWriter messages)
    {
        const int ItemsPerLook = 1 << 14;
        const double SecondsPerMessage = 3;
        var sinceMessage = Stopwatch.StartNew();
        long count = 0;
        foreach (var item in items)
        {
            if (++count % ItemsPerLook == 0 && sinceMessage.Elapsed.TotalSeconds >= SecondsPerMessage)
            {
                messages.WriteLine($"{100 * recording.Progress:F0}% read");
                sinceMessage.Restart();
            }

            yield return item;
        }

        foreach (string note in recording.Notes.Lines)
        {
            messages.WriteLine($"note: {note}");
        }
    }
}
