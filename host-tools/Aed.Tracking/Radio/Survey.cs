using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Radio;

/// <summary>Builds a radio map from walks between waypoints.</summary>
internal sealed class Survey
{
    private const int FewestStepsToPace = 3;
    private const double ShortestCompassLegM = 3;

    /// <summary>Below this agreement between the legs (1 is perfect), the compass offset is left unknown.</summary>
    private const double LeastCompassAgreement = 0.7;

    private readonly List<PlacedScan> _placed = [];
    private WeightedMean _compassOffset;

    /// <summary>Returns how many of the walk's scans lay between two waypoints on one floor, and so were used.</summary>
    public int Add(SurveyWalk walk)
    {
        int before = _placed.Count;
        foreach (var (from, to) in walk.Waypoints.Zip(walk.Waypoints.Skip(1)).Where(leg => leg.First.Level == leg.Second.Level))
        {
            var steps = walk.Steps.Where(step => step.TimeS > from.TimeS && step.TimeS <= to.TimeS).ToList();
            CompareCompass(to.At - from.At, steps);
            double? headingRad = to.At == from.At ? null : (to.At - from.At).HeadingRad;
            var lead = headingRad is { } aheadRad ? PlanPoint.Along(aheadRad, Fingerprint.LeadM) : default;
            foreach (var scan in walk.Scans)
            {
                double heardS = Math.Max(scan.TimeS - scan.AgeS, Math.Min(scan.TimeS, walk.Waypoints[0].TimeS));
                if (heardS >= from.TimeS && heardS < to.TimeS)
                {
                    _placed.Add(new PlacedScan(from.Level, Place(from, to, steps, heardS) + lead, headingRad, scan));
                }
            }
        }

        return _placed.Count - before;
    }

    public RadioMap ToMap()
    {
        if (_placed.Count == 0)
        {
            throw new UserException("No Wi-Fi or BLE scan lies between two waypoints, so there is nothing to map.");
        }

        bool isCompassSteady = _compassOffset.Centre.DistanceM(default) > LeastCompassAgreement;
        return new RadioMap(
            [.. _placed.GroupBy(placed => (placed.Level, placed.Scan.Kind)).OrderBy(layer => layer.Key).Select(ToLayer)],
            isCompassSteady ? Math.Round(double.RadiansToDegrees(_compassOffset.Centre.HeadingRad), 1) : null);
    }

    /// <summary>Surveyors pause at waypoints, so progress along a leg is counted in steps where there are any.</summary>
    private static PlanPoint Place(Waypoint from, Waypoint to, List<Step> steps, double timeS) => from.At.Towards(
        to.At,
        steps.Count >= FewestStepsToPace
            ? steps.Where(step => step.TimeS <= timeS).Sum(step => step.LengthM) / steps.Sum(step => step.LengthM)
            : (timeS - from.TimeS) / (to.TimeS - from.TimeS));

    private static RadioLayer ToLayer(IGrouping<(int Level, RadioKind Kind), PlacedScan> scans)
    {
        string[] addresses = [.. scans.SelectMany(placed => placed.Scan.RssiDbm.Keys).Distinct()];
        var indexes = addresses.Index().ToDictionary(address => address.Item, address => address.Index);
        var fingerprints = scans.Select(placed => new Fingerprint(
            Math.Round(placed.At.XM, 2),
            Math.Round(placed.At.YM, 2),
            [.. placed.Scan.RssiDbm.Select(heard => indexes[heard.Key])],
            [.. placed.Scan.RssiDbm.Select(heard => (int)Math.Round(heard.Value))],
            placed.HeadingRad is { } headingRad ? (int)Math.Round(double.RadiansToDegrees(headingRad)) : null));
        return new RadioLayer(scans.Key.Level, scans.Key.Kind, addresses, [.. fingerprints]);
    }

    private void CompareCompass(PlanPoint leg, List<Step> steps)
    {
        if (leg.DistanceM(default) < ShortestCompassLegM)
        {
            return;
        }

        foreach (var step in steps)
        {
            if (step.CompassRad is { } compassRad)
            {
                _compassOffset.Add(PlanPoint.Along(leg.HeadingRad - compassRad, 1), step.LengthM);
            }
        }
    }

    private sealed record PlacedScan(int Level, PlanPoint At, double? HeadingRad, RadioScan Scan);
}
