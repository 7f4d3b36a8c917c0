using Aed.Benchmarks.Tracking.Trials;
using Aed.Tracking.Motion;

namespace Aed.Benchmarks.Tracking;

/// <summary>Orientation, and every step detector with every step-length model, on real recordings.</summary>
internal static class TrackMotionBenchmark
{
    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        double rmseDeg = OrientationTrial.RmseDeg(
            RecordingsFolder.PathOf(arguments, "unscored/orientation/broad-28-magnet.csv.gz"));
        output.WriteLine($"Orientation RMSE: {rmseDeg:F2}°\n");
        output.WriteLine("Distance error on path 2, calibrated on path 1: mean (worst)");
        output.WriteLine($"| Detector | {string.Join(" | ", Enum.GetNames<StepLengthModel>())} |");
        var trial = new StepLengthTrial(RecordingsFolder.PathOf(arguments, "unscored/step-length"));
        foreach (var detection in Enum.GetValues<StepDetection>())
        {
            var cells = Enum.GetValues<StepLengthModel>()
                .Select(model => trial.Run(new Gait { Detection = detection, Model = model }))
                .Select(errors => $"{100 * errors.Average(Math.Abs):F1}% ({100 * errors.Max(Math.Abs):F1}%)");
            output.WriteLine($"| {detection} | {string.Join(" | ", cells)} |");
        }

        return Task.CompletedTask;
    }
}
