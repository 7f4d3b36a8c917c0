using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Radio;

internal readonly record struct Waypoint(double TimeS, int Level, PlanPoint At);

/// <summary>A phone walk, reduced to what a survey needs. Each list is in time order.</summary>
internal sealed record SurveyWalk(IReadOnlyList<Waypoint> Waypoints, IReadOnlyList<Step> Steps, IReadOnlyList<RadioScan> Scans)
{
    /// <param name="level">The floor of waypoints that name none.</param>
    /// <param name="frame">Places waypoints that are given in degrees.</param>
    public static SurveyWalk Read(IEnumerable<Entry> entries, int level, PlanFrame? frame)
    {
        var motion = new PhoneMotion(new Gait());
        ScanAssembler[] assemblers = [new(RadioKind.Wifi), new(RadioKind.Ble)];
        List<Waypoint> waypoints = [];
        List<Step> steps = [];
        List<RadioScan> scans = [];
        foreach (var entry in entries)
        {
            foreach (var assembler in assemblers)
            {
                if (assembler.Add(entry) is { } scan)
                {
                    scans.Add(scan);
                }
            }

            switch (entry.Observation)
            {
                case null when motion.Add(entry.Sample) is { } step:
                    steps.Add(step);
                    break;
                case PlanWaypoint mark:
                    waypoints.Add(new Waypoint(mark.TimeS, level, new PlanPoint(mark.XM, mark.YM)));
                    break;
                case GeoWaypoint mark:
                    var at = frame?.ToPlan(new GeoPoint(mark.LatitudeDeg, mark.LongitudeDeg))
                        ?? throw new UserException(
                            "The waypoints are in degrees. Give --site, with a plan_frame that places the plans on the Earth.");
                    waypoints.Add(new Waypoint(mark.TimeS, mark.Floor, at));
                    break;
            }
        }

        scans.AddRange(assemblers.Select(assembler => assembler.Finish()).OfType<RadioScan>());
        return new SurveyWalk(waypoints, steps, [.. scans.OrderBy(scan => scan.TimeS)]);
    }
}
