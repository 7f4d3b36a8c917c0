using System.CommandLine;
using Aed.Cli.Commands.Recordings;
using Aed.Common;
using Aed.Tracking;
using Aed.Tracking.Reports;
using Aed.Tracking.Schemes;

namespace Aed.Cli.Commands.Tracking;

internal sealed class TrackCommand : AedCommand
{
    private readonly PlaceOptions _place;
    private readonly MotionOptions _motion;
    private readonly FusionOptions _fusion;
    private readonly RecordingInput _input;
    private readonly ChoiceOption<Format> _format = new("--format", "A summary, a row per step or fix, or the path.");
    private readonly Option<string?> _plot = new("--plot")
    {
        Description = "Draws the path on the plan, as .png or .svg.",
        HelpName = "FILE",
    };

    public TrackCommand()
        : base(
            "track",
            "Work out where on the floor a recording went.",
            "aed track walk.txt --radio-map mall.radio.json --plan plan.geojson --plot walk.png",
            "aed track calf.csv --site site.json --floor=0 --format geojson",
            "aed track phone.csv --mount carried --step-length cadence --fusion adaptive")
    {
        _place = new PlaceOptions(this);
        Options.Add(_format);
        Options.Add(_plot);
        _fusion = new FusionOptions(this);
        _motion = new MotionOptions(this);
        _input = new RecordingInput(this);
        SetAction(Run);
    }

    private enum Format
    {
        Text,
        Csv,
        Geojson,
    }

    private static string WhyNoSteps(bool isCalf) => isCalf
        ? "it was read as a calf's recording, and holds no strides. If it is a phone's, add --mount carried."
        : "it holds no steps, and no scans that a radio map can place.";

    private static string WhyNoPlace(ContextMap map) => map.UsableRadios == Radios.None
        ? "no single place fits. Give --start or a --radio-map."
        : "no mapped transmitter or good satellite fix was heard, and no single place fits. Is this the right map?";

    private void Run(ParseResult parsed)
    {
        var plotFile = parsed.GetValue(_plot) is { } plotPath ? new PlotFile(plotPath) : null;
        var recording = _input.Open(parsed);
        var (map, level) = _place.Load(parsed);
        var (motion, height) = _motion.Create(parsed, recording, _motion.GaitOf(parsed), map.Building.Site, level);
        bool isCalf = _motion.IsCalf(parsed, recording);
        var options = _fusion.Create(parsed, map, level, isCalf);
        var tracker = new Tracker(map, options);
        var pipeline = new TrackingPipeline(motion, height, tracker);
        var messages = parsed.InvocationConfiguration.Error;
        var points = pipeline.Run(RecordingInput.WithProgress(recording.ReadEntries(), recording, messages)).ToList();
        string walked = $"{pipeline.Steps} {(isCalf ? "strides" : "steps")}, {pipeline.WalkedM:F1} m";
        if (pipeline.Steps > 0 && !pipeline.HasGyroscope)
        {
            messages.WriteLine("note: the recording has no gyroscope, so its turns are missed and the path cannot be trusted.");
        }

        if (points.Count == 0)
        {
            string cause = pipeline.Steps == 0 ? WhyNoSteps(isCalf) : $"after {walked}, {WhyNoPlace(map)}";
            throw new UserException($"No position in {_input.Path(parsed)}: {cause}");
        }

        var output = parsed.BulkOutput();
        switch (_format.Choice(parsed))
        {
            case Format.Csv:
                TrackCsv.Write(output, points);
                break;
            case Format.Geojson:
                output.WriteLine(TrackGeoJson.Write(points, map.Building.Site?.PlanFrame));
                break;
            default:
                output.WriteLine($"Walked {walked}.");
                TrackSummary.Write(output, points, pipeline.StartS!.Value, tracker.IsLocated);
                break;
        }

        if (plotFile is not null)
        {
            var drawing = new TrackPlot(points, map.Building.Plans);
            plotFile.Save(drawing.Draw(Path.GetFileName(_input.Path(parsed))), TrackPlot.WidthPx, drawing.HeightPx);
        }
    }
}
