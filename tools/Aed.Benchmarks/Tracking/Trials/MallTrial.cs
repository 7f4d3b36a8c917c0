using Aed.Recordings;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>Phone walks in a shopping mall (Indoor Location Competition 2.0), each tracked on a map made without it.</summary>
internal sealed class MallTrial(FloorPlan plan)
{
    public Building Building { get; } = new(null, new Dictionary<int, FloorPlan> { [0] = plan });

    public static List<SurveyWalk> Read(IEnumerable<string> paths) =>
        [.. paths.Order().Select(path => SurveyWalk.Read(Recording.Open(path).ReadEntries(), level: 0, frame: null))];

    public static RadioMap MapOf(IEnumerable<SurveyWalk> walks)
    {
        var survey = new Survey();
        foreach (var walk in walks)
        {
            survey.Add(walk);
        }

        return survey.ToMap();
    }

    /// <summary>Splits the walks so that each is tested once, on a map of all the other folds.</summary>
    public static List<(RadioMap Map, List<SurveyWalk> Tested)> Folds(List<SurveyWalk> walks, int count) => [.. walks
        .Index()
        .GroupBy(walk => walk.Index % count, walk => walk.Item)
        .Select(fold => (MapOf(walks.Except(fold)), fold.ToList()))];

    /// <summary>How far the mean of a walk's fixes lies from the truth: the error that no averaging removes.</summary>
    public static double? SharedErrorM(ContextMap map, SurveyWalk walk)
    {
        var path = new SurveyPath(walk);
        WeightedMean error = default;
        foreach (var scan in walk.Scans)
        {
            if (map.Match(map.Contexts[0], scan)?.Fix is { } fix && path.At(scan.TimeS - scan.AgeS) is { } pose)
            {
                error.Add(fix.At - pose.Ahead(fix.LeadM), 1);
            }
        }

        return error.Weight > 0 ? error.Centre.LengthM : null;
    }

    /// <summary>Adds the error of the latest position at every waypoint but each walk's first.</summary>
    public static void Track(ContextMap map, IEnumerable<SurveyWalk> walks, TrackerOptions options, Errors errors)
    {
        foreach (var walk in walks)
        {
            var tracker = new Tracker(map, options);
            var points = walk.Steps.Select(step => (step.TimeS, Step: (Step?)step, Scan: (RadioScan?)null))
                .Concat(walk.Scans.Select(scan => (scan.TimeS, Step: (Step?)null, Scan: (RadioScan?)scan)))
                .OrderBy(input => input.TimeS)
                .Select(input => input.Step is { } step ? tracker.Add(step) : tracker.Add(input.Scan!))
                .OfType<TrackPoint>()
                .ToList();
            foreach (var mark in walk.Waypoints.Skip(1))
            {
                if ((Errors.Latest(points, mark) ?? points.FirstOrDefault()) is { } latest)
                {
                    errors.Add(latest.At.DistanceM(mark.At), latest.SigmaM);
                }
            }
        }
    }
}
