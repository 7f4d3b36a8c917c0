using System.CommandLine;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Cli.Commands.Tracking;

internal sealed class GaitCommand : AedCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "One person walking the distance. For the cadence model, give a slow, a usual and a fast walk.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly BoundedOption _distance = new(
        "--distance", "METRES", 1, 100_000, "The length of each walk.")
    { Required = true };
    private readonly MotionOptions _motion;

    public GaitCommand()
        : base(
            "gait",
            "Calibrate a walker's step length for 'aed track' on a known distance.",
            "aed gait corridor.csv --distance 30",
            "aed gait slow.zip usual.zip fast.zip --distance 30 --step-length cadence")
    {
        Arguments.Add(_files);
        Options.Add(_distance);
        _motion = new MotionOptions(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        double distanceM = parsed.GetValue(_distance)!.Value;
        string[] paths = parsed.GetRequiredValue(_files);
        var walks = Array.ConvertAll(paths, path => new KnownWalk(distanceM, tried => MeasureM(parsed, path, tried)));
        var gait = GaitCalibration.Fit(_motion.GaitOf(parsed), walks);
        var output = parsed.InvocationConfiguration.Output;
        foreach (var (path, walk) in paths.Zip(walks))
        {
            output.WriteLine($"{path}: {walk.MeasureM(_motion.GaitOf(parsed)):F1} m before, {walk.MeasureM(gait):F1} m after");
        }

        string power = gait.Model == StepLengthModel.Cadence ? $"--cadence-power {gait.CadencePower:F1} " : "";
        output.WriteLine($"Track with the same options and: {power}--step-scale {gait.Scale:F3}");
    }

    private double MeasureM(ParseResult parsed, string path, Gait gait)
    {
        var recording = Recording.Open(path);
        var (motion, height) = _motion.Create(parsed, recording, gait, site: null, level: null);
        double walkedM = 0;
        foreach (var sample in recording.ReadSamples())
        {
            height?.Add(sample);
            walkedM += motion.Add(sample)?.LengthM ?? 0;
        }

        return walkedM;
    }
}
