using System.Globalization;
using System.IO.Compression;
using System.Numerics;
using Aed.Carried;
using Aed.Recordings;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>
/// A phone walk over three floors of HafenCity University, by stairs and elevator (Shoushtari et al.). No radios.
/// </summary>
internal sealed class HcuTrial
{
    private const double PascalsPerHectopascal = 100;
    private const double PhoneHeightM = 1.3;

    private static readonly (int Level, double HeightM, string Plan)[] Floors = [(0, 0, "EG"), (1, 6.3, "1OG"), (4, 18.3, "4OG")];

    private readonly List<Entry> _entries;

    public HcuTrial(string folder)
    {
        string walk = Path.Combine(folder, "Zero2fourExperiment");
        var (forces, rates) = (Rows(walk, "acc.csv.gz"), Rows(walk, "gyr.csv.gz"));
        var (fields, pressures) = (Rows(walk, "mag.csv.gz"), Rows(walk, "bar.csv.gz"));
        _entries = [.. forces.Select((row, index) => new Entry(new Sample(
            row[0] / 1000, Axes(row), Axes(rates[index]), Axes(fields[index]), pressures[index][1] * PascalsPerHectopascal)))];
        Waypoints = [.. Rows(walk, "ref.csv").Select(row => new Waypoint(
            row[0] / 1000, Floors.MinBy(floor => Math.Abs(floor.HeightM + PhoneHeightM - row[3]))
                .Level, new PlanPoint(row[1], row[2])))];
        Building = new Building(
            new Site
            {
                Name = "HCU",
                Floors = [.. Floors.Select(
                floor => new Floor { Level = floor.Level, HeightM = floor.HeightM })]
            },
            Floors.ToDictionary(
                floor => floor.Level, floor => FloorPlan.Load(Path.Combine(folder, $"Plan{floor.Plan}.geojson.gz"))));
    }

    public Building Building { get; }

    public IReadOnlyList<Waypoint> Waypoints { get; }

    /// <summary>At the entrance, facing into the hall, which runs east.</summary>
    public TrackerOptions KnownStart => new() { Start = Waypoints[0].At, HeadingRad = 0 };

    /// <summary>The waypoints that end a leg: the walk's first two and last two share a place.</summary>
    public IEnumerable<Waypoint> Scored => Waypoints.Skip(2).SkipLast(1);

    public static TrackPoint? Latest(List<TrackPoint> track, Waypoint mark) => track.FindLast(point => point.TimeS <= mark.TimeS);

    public List<TrackPoint> Track(TrackerOptions options, StepLengthModel model)
    {
        var height = new CarriedTracker(CarriedTracker.Methods[0], Building.Site, floorLevel: 0);
        var tracker = new Tracker(new ContextMap(Building, radioMap: null), options with { Level = 0 });
        return [.. new TrackingPipeline(new PhoneMotion(new Gait { Model = model }, height.Estimate), height, tracker)
            .Run(_entries)];
    }

    private static Vector3 Axes(double[] row) => new((float)row[1], (float)row[2], (float)row[3]);

    private static List<double[]> Rows(string folder, string name)
    {
        Stream file = File.OpenRead(Path.Combine(folder, name));
        using var reader = new StreamReader(
            name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file);
        List<double[]> rows = [];
        while (reader.ReadLine() is { } line)
        {
            rows.Add(Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture)));
        }

        return rows;
    }
}
