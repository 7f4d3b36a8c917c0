using System.CommandLine;
using Aed.Common;
using Aed.Recordings;
using Aed.Replay;
using Aed.Replay.Reports;
using Aed.Sites;

namespace Aed.Cli.Commands.Recordings;

internal sealed class ReplayCommand : AedCommand
{
    private readonly RecordingInput _input;
    private readonly HeightOptions _height;
    private readonly Option<string?> _site = new("--site") { Description = "A site file, to report floors.", HelpName = "SITE" };

    private readonly Option<int?> _floor = new("--floor")
    {
        Description = "The level on which the recording starts.",
        HelpName = "N",
    };

    private readonly Option<string> _format = new("--format")
    {
        Description = "A summary, or every row.",
        DefaultValueFactory = _ => "text",
    };

    private readonly Option<string?> _plot = new("--plot")
    {
        Description = "Draws height against time, as .png or .svg.",
        HelpName = "FILE",
    };

    public ReplayCommand()
        : base(
            "replay",
            "Work out height and floor from a recording.",
            "aed replay walk.csv --plot walk.png",
            "aed replay walk.csv --site site.json --floor=0 --format csv",
            "aed replay phyphox-export.zip --mount carried")
    {
        _height = new HeightOptions(this);
        _format.AcceptOnlyFromAmong("text", "csv", "json");
        Options.Add(_site);
        Options.Add(_floor);
        Options.Add(_format);
        Options.Add(_plot);
        _input = new RecordingInput(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (site, start) = Anchor(parsed);
        var tracker = _height.CreateTracker(parsed, site, start?.Level);
        var plotFile = parsed.GetValue(_plot) is { } plotPath ? new PlotFile(plotPath) : null;
        var recording = _input.Open(parsed);
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(_input.Path(parsed)));
        string title = $"{name} ({recording.FormatName}; {_height.Describe(parsed)})";
        var report = CreateReport(parsed, title);
        var messages = parsed.InvocationConfiguration.Error;
        var summary = new ReplaySummary();
        var trace = new HeightTrace();
        var samples = RecordingInput.WithProgress(recording.ReadSamples().OnAnotherThread(), recording, messages);
        foreach (var row in Replayer.Run(samples, tracker))
        {
            summary.Add(row);
            trace.Add(row);
            report.Add(row);
        }

        if (trace.Rows.Count == 0)
        {
            throw new UserException($"{_input.Path(parsed)} holds no acceleration or pressure readings.");
        }

        report.Finish(summary);
        plotFile?.Save(HeightPlot.Draw(title, trace.Rows, site, start), HeightPlot.WidthPx, HeightPlot.HeightPx);
        if (_height.IsCalf(parsed) && (recording.IsFromPhone || summary.ImuMissingS > summary.DurationS / 2))
        {
            messages.WriteLine(
                "note: the calf methods need an accelerometer and a gyroscope on the lower leg. "
                + "For a phone, add --mount carried.");
        }
    }

    private (Site? Site, Floor? Start) Anchor(ParseResult parsed)
    {
        string? path = parsed.GetValue(_site);
        int? level = parsed.GetValue(_floor);
        if (path is null)
        {
            return level is null
                ? (null, null)
                : throw new UserException("--floor needs --site, which gives the floors' heights.");
        }

        var site = SiteFile.Load(path);
        return level is null
            ? throw new UserException($"--site needs --floor, the level on which the recording starts: one of {site.LevelList}.")
            : (site, site.RequireFloor(level.Value));
    }

    private IReplayReport CreateReport(ParseResult parsed, string title) => parsed.GetValue(_format) switch
    {
        "csv" => new CsvReport(parsed.BulkOutput()),
        "json" => new JsonReport(parsed.BulkOutput()),
        _ => new TextReport(parsed.InvocationConfiguration.Output, title),
    };
}
