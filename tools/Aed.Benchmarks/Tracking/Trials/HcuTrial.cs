using System.Globalization;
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
    private const double PhoneHeightM = 1.3;

    private static readonly (int Level, double HeightM, string Plan)[] Floors = [(0, 0, "EG"), (1, 6.3, "1OG"), (4, 18.3, "4OG")];

    private readonly List<Entry> _entries;

    public HcuTrial(string folder)
    {
        string walk = Path.Combine(folder, "Zero2fourExperiment");
        _entries = [.. Recording.Open(walk).ReadEntries()];
        Waypoints = [.. File.ReadLines(Path.Combine(walk, "ref.csv")).Select(ParseWaypoint)];
        var floors = Floors.Select(floor => new Floor { Level = floor.Level, HeightM = floor.HeightM });
        var plans = Floors.ToDictionary(
            floor => floor.Level, floor => FloorPlan.Load(Path.Combine(folder, $"Plan{floor.Plan}.geojson.gz")));
        Building = new Building(new Site { Name = "HCU", Floors = [.. floors] }, plans);
    }

    public Building Building { get; }

    public IReadOnlyList<Waypoint> Waypoints { get; }

    /// <summary>At the entrance, facing into the hall, which runs east.</summary>
    public TrackerOptions KnownStart => new() { Start = Waypoints[0].At, HeadingRad = 0 };

    /// <summary>The waypoints that end a leg: the walk's first two and last two share a place.</summary>
    public IEnumerable<Waypoint> Scored => Waypoints.Skip(2).SkipLast(1);

    public List<TrackPoint> Track(TrackerOptions options, StepLengthModel model)
    {
        var height = new CarriedTracker(CarriedTracker.Methods[0], Building.Site, floorLevel: 0);
        var tracker = new Tracker(new ContextMap(Building, radioMap: null), options with { Level = 0 });
        return [.. new TrackingPipeline(new PhoneMotion(new Gait { Model = model }, height.Estimate), height, tracker)
            .Run(_entries)];
    }

    /// <summary>Unix milliseconds, x, y and the phone's height, between spaces.</summary>
    private static Waypoint ParseWaypoint(string line)
    {
        double[] cells = Array.ConvertAll(line.Split(' '), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        int level = Floors.MinBy(floor => Math.Abs(floor.HeightM + PhoneHeightM - cells[3])).Level;
        return new Waypoint(cells[0] / 1000, level, new PlanPoint(cells[1], cells[2]));
    }
}
