using Aed.Benchmarks.Tracking.Trials;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Schemes;

namespace Aed.Benchmarks.Tracking;

/// <summary>Every fusion method in the mall, cross-validated over the survey walks.</summary>
internal static class TrackFusionBenchmark
{
    private const int FoldCount = 10;

    private static readonly (string Name, FusionMethod Method, Radios Radios)[] Rows =
    [
        ("BLE alone", FusionMethod.Fixes, Radios.Ble),
        ("Wi-Fi alone", FusionMethod.Fixes, Radios.Wifi),
        ("Overwrite", FusionMethod.Overwrite, Radios.Wifi),
        ("Fixed 0.5", FusionMethod.Fixed, Radios.Wifi),
        ("Adaptive", FusionMethod.Adaptive, Radios.Wifi),
        ("Particles, Wi-Fi and BLE", FusionMethod.Particles, Radios.Wifi | Radios.Ble),
    ];

    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        string folder = RecordingsFolder.PathOf(arguments, "track-mall");
        var trial = new MallTrial(FloorPlan.Load(Path.Combine(folder, "plan.geojson")));
        var folds = MallTrial.Folds(MallTrial.Read(Directory.GetFiles(Path.Combine(folder, "survey"))), FoldCount);
        output.WriteLine("| Method | Waypoints | Mean (m) | Median (m) | 95th percentile (m) | Inside the 95% circle |");
        foreach (var (name, method, radios) in Rows)
        {
            var errors = new Errors();
            foreach (var (map, tested) in folds)
            {
                MallTrial.Track(
                    new ContextMap(trial.Building, map, radios), tested, new TrackerOptions { Fusion = method }, errors);
            }

            output.WriteLine(
                $"| {name} | {errors.Count} | {errors.MeanM:F2} | {errors.PercentileM(0.5):F1} "
                + $"| {errors.PercentileM(0.95):F1} | {100 * errors.ShareInCircle:F0}% |");
        }

        return Task.CompletedTask;
    }
}
