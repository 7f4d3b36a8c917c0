using Aed.Benchmarks.Tracking.Trials;
using Aed.Recordings;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;
using NetTopologySuite.Geometries.Utilities;

namespace Aed.Benchmarks.Tracking;

/// <summary>Processor time for tracking, as the mall's plan and radio map are tiled to many times their size.</summary>
internal static class TrackSpeedBenchmark
{
    private const double TileM = 250;
    private const int TilesPerRow = 4;

    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        string folder = RecordingsFolder.PathOf(arguments, "track-mall");
        var plan = FloorPlan.Load(Path.Combine(folder, "plan.geojson"));
        var radioMap = MallTrial.MapOf(MallTrial.Read(Directory.GetFiles(Path.Combine(folder, "survey"))));
        var walks = Directory.GetFiles(Path.Combine(folder, "walks")).Select(path => Recording.Open(path).ReadEntries().ToList())
            .ToList();
        double walkedS = walks.Sum(walk => walk[^1].TimeS - walk[0].TimeS);

        // Once unmeasured, so that compiling is not counted.
        Track(Index(plan, radioMap), walks);
        output.WriteLine("| Size | Shapes | Fingerprints | Indexing (s) | Tracking (times real time) |");
        foreach (int tiles in (int[])[1, 4, 16])
        {
            var offsets = Enumerable.Range(0, tiles).Select(tile => new PlanPoint(tile % TilesPerRow, tile / TilesPerRow) * TileM)
                .ToList();
            var tiledPlan = Tile(plan, offsets);
            var tiledMap = radioMap with
            {
                Layers = [.. radioMap.Layers.Select(layer => Tile(layer, offsets))],
                MagneticLayers = [.. radioMap.MagneticLayers.Select(layer => Tile(layer, offsets))],
            };
            ContextMap? map = null;
            double indexingS = ProcessorS(() => map = Index(tiledPlan, tiledMap));
            double trackingS = ProcessorS(() => Track(map!, walks));
            output.WriteLine(
                $"| {tiles}× | {tiledPlan.Shapes.Count} | {tiledMap.Layers.Sum(layer => layer.Fingerprints.Length)} "
                + $"| {indexingS:F2} | {walkedS / trackingS:F0} |");
        }

        ReportLiveWearer(output);
        return Task.CompletedTask;
    }

    private static void ReportLiveWearer(TextWriter output)
    {
        const int Runs = 10;
        var trial = new OfficeTrial(seed: 1);
        var building = SimulatedOffice.Build(SimulatedOffice.Site);
        var score = new OfficeScore();
        double usedS = Enumerable.Range(0, Runs)
            .Sum(seed => ProcessorS(() => trial.Run(building, ParticleSettings.Calf with { Seed = seed }, score)));
        int strides = score.Errors.Count + score.StridesToLocate.Sum();
        output.WriteLine($"A live wearer in the simulated office, search included: {1000 * usedS / strides:F2} ms per stride");
    }

    private static ContextMap Index(FloorPlan plan, RadioMap radioMap) => new(new MallTrial(plan).Building, radioMap);

    private static void Track(ContextMap map, List<List<Entry>> walks) => walks.ForEach(walk =>
        _ = new TrackingPipeline(new PhoneMotion(new Gait()), height: null, new Tracker(map, new TrackerOptions())).Run(walk)
            .Last());

    private static double ProcessorS(Action work)
    {
        GC.Collect();
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static FloorPlan Tile(FloorPlan plan, List<PlanPoint> offsets) => new([.. offsets
        .Select(offset => AffineTransformation.TranslationInstance(offset.XM, offset.YM))
        .SelectMany(shift => plan.Shapes.Select(shape => shape with { Geometry = shift.Transform(shape.Geometry) }))]);

    private static MagneticLayer Tile(MagneticLayer layer, List<PlanPoint> offsets) => layer with
    {
        Readings = [.. offsets.SelectMany(offset =>
            layer.Readings.Select(reading => reading with { XM = reading.XM + offset.XM, YM = reading.YM + offset.YM }))],
    };

    /// <summary>Each copy has transmitters of its own.</summary>
    private static RadioLayer Tile(RadioLayer layer, List<PlanPoint> offsets) => layer with
    {
        Addresses =
            [.. offsets.SelectMany((_, tile) => layer.Addresses.Select(address => tile == 0 ? address : $"{address}/{tile}"))],
        Fingerprints = [.. offsets.SelectMany((offset, tile) => layer.Fingerprints.Select(print => new Fingerprint(
            print.XM + offset.XM,
            print.YM + offset.YM,
            Array.ConvertAll(print.Transmitters, transmitter => transmitter + tile * layer.Addresses.Length),
            print.RssiDbm,
            print.HeadingDeg)))],
    };
}
