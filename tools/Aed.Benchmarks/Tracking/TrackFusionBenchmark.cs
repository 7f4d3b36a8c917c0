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
    private const int Seeds = 3;

    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        string folder = RecordingsFolder.PathOf(arguments, "track-mall");
        var building = new MallTrial(FloorPlan.Load(Path.Combine(folder, "plan.geojson"))).Building;
        var folds = MallTrial.Folds(MallTrial.Read(Directory.GetFiles(Path.Combine(folder, "survey"))), FoldCount);
        void Report(string name, FusionMethod method, Radios radios, bool hasMagnetism = true)
        {
            var errors = new Errors();
            foreach (var (radioMap, tested) in folds)
            {
                var map = new ContextMap(building, hasMagnetism ? radioMap : radioMap with { MagneticLayers = [] }, radios);
                for (int seed = 1; seed <= (method == FusionMethod.Particles ? Seeds : 1); seed++)
                {
                    var options = new TrackerOptions { Fusion = method, Particles = ParticleSettings.Phone with { Seed = seed } };
                    MallTrial.Track(map, tested, options, errors);
                }
            }

            output.WriteLine(
                $"| {name} | {errors.MeanM:F2} | {errors.PercentileM(0.5):F1} "
                + $"| {errors.PercentileM(0.95):F1} | {100 * errors.ShareInCircle:F0}% |");
        }

        output.WriteLine("| Method | Mean (m) | Median (m) | 95th percentile (m) | Inside the 95% circle |");
        Report("BLE alone", FusionMethod.Fixes, Radios.Ble);
        Report("Wi-Fi alone", FusionMethod.Fixes, Radios.Wifi);
        Report("Overwrite", FusionMethod.Overwrite, Radios.Wifi);
        Report("Fixed 0.5", FusionMethod.Fixed, Radios.Wifi);
        Report("Adaptive", FusionMethod.Adaptive, Radios.Wifi);
        Report("Particles, Wi-Fi, BLE and walls", FusionMethod.Particles, Radios.Wifi | Radios.Ble, hasMagnetism: false);
        Report("With the magnetic field too", FusionMethod.Particles, Radios.Wifi | Radios.Ble);

        var sharedM = folds.SelectMany(fold =>
        {
            var map = new ContextMap(building, fold.Map, Radios.Wifi);
            return fold.Tested.Select(walk => MallTrial.SharedErrorM(map, walk));
        });
        output.WriteLine($"\nThe error that a walk's Wi-Fi fixes share: {sharedM.Average():F1} m");
        return Task.CompletedTask;
    }
}
