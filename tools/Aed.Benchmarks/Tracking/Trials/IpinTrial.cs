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
/// Phone logs with Wi-Fi, BLE and GPS from one site (IPIN 2023 Track 3; Torres-Sospedra et al.), without a plan. Two routes
/// were walked with two phones each, and a third goes down two floors and back, twice.
/// </summary>
internal sealed class IpinTrial(string folder)
{
    private const double SecondDescentS = 150;

    private static readonly PlanFrame Frame = new(new GeoPoint(49.461, 11.111));

    private static readonly Site Site = new()
    {
        Name = "IPIN 2023",
        Floors = [new Floor { Level = -2, HeightM = -7 }, new Floor { Level = 0, HeightM = 0 }],
        PlanFrame = Frame,
    };

    /// <summary>Tracks a walk with no start or floor given, and pairs each of its waypoints with the latest position.</summary>
    public static List<(Waypoint Mark, TrackPoint Found)> Track(List<Entry> walk, List<Entry>[] surveyed, TrackerOptions options)
    {
        var radioMap = surveyed.Length == 0 ? null : MallTrial.MapOf(surveyed.Select(Reduce));
        var map = new ContextMap(new Building(Site, new Dictionary<int, FloorPlan>()), radioMap);
        var height = new CarriedTracker(CarriedTracker.Methods[0], Site, floorLevel: null);
        var pipeline = new TrackingPipeline(new PhoneMotion(new Gait(), height.Estimate), height, new Tracker(map, options));
        var points = pipeline.Run(walk).ToList();
        return [.. Reduce(walk).Waypoints.Select(mark => (mark, Errors.Latest(points, mark) ?? points[0]))];
    }

    /// <param name="phone">The repetition in the file's name: 1 or 3.</param>
    public List<Entry> Walk(int route, int phone)
    {
        string name = $"IPIN2023_T3_TrainingTrial{route:D2}_repetition{phone:D2}.txt.gz";
        return [.. Recording.Open(Path.Combine(folder, name)).ReadEntries()];
    }

    public (List<Entry> First, List<Entry> Second) Descents()
    {
        var walk = Walk(route: 52, phone: 1);
        return (walk.FindAll(entry => entry.TimeS < SecondDescentS), walk.FindAll(entry => entry.TimeS >= SecondDescentS));
    }

    private static SurveyWalk Reduce(List<Entry> walk) => SurveyWalk.Read(walk, level: 0, Frame);
}
