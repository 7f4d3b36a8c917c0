using System.CommandLine;
using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Cli.Commands.Tracking;

internal sealed class GaitCommand : AedCommand
{
    private const double LargestMisfitShare = 0.25;

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "One person walking the distance. A slow, a usual and a fast walk calibrate best.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly BoundedOption _distance = new("--distance", "METRES", 1, 100_000, "The length of each walk.")
    {
        Required = true,
    };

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
        var walks = Array.ConvertAll(paths, path => Read(parsed, path, distanceM));
        var gait = GaitCalibration.Fit(_motion.GaitOf(parsed), walks);
        var output = parsed.InvocationConfiguration.Output;
        foreach (var (path, walk) in paths.Zip(walks))
        {
            output.WriteLine($"{path}: {walk.MeasureM(_motion.GaitOf(parsed)):F1} m before, {walk.MeasureM(gait):F1} m after");
        }

        if (walks.Any(walk => Math.Abs(walk.MeasureM(gait) / distanceM - 1) > LargestMisfitShare))
        {
            throw new UserException($"No one gait fits these walks. Is each the same person walking {distanceM} m?");
        }

        string power = gait.Power is { } fitted ? $"--step-power {fitted:F2} " : "";
        output.WriteLine($"Track with the same options and: {power}--step-scale {gait.Scale:F3}");
    }

    /// <summary>Keeps the samples, as calibration measures them many times.</summary>
    private KnownWalk Read(ParseResult parsed, string path, double distanceM)
    {
        var recording = Recording.Open(path);
        var samples = recording.ReadSamples().ToList();
        return new KnownWalk(distanceM, gait =>
        {
            var (motion, height) = _motion.Create(parsed, recording, gait, site: null, level: null);
            double walkedM = 0;
            foreach (var sample in samples)
            {
                height?.Add(sample);
                walkedM += motion.Add(sample)?.LengthM ?? 0;
            }

            return walkedM;
        });
    }
}
