using System.Numerics;
using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Radio;

/// <summary>Builds a radio map from walks between waypoints.</summary>
internal sealed class Survey
{
    /// <summary>Below this agreement between the steps (1 is perfect), the compass offset is left unknown.</summary>
    private const double LeastCompassAgreement = 0.7;

    private readonly List<(Pose Pose, RadioScan Scan)> _scans = [];
    private readonly MagneticSurvey _magnetism = new();
    private WeightedMean _compassOffset;

    /// <summary>Returns how many of the walk's scans lay between two waypoints on one floor, and so were used.</summary>
    public int Add(SurveyWalk walk)
    {
        var path = new SurveyPath(walk);
        AddMagnetism(walk.Steps, path);
        int before = _scans.Count;
        foreach (var scan in walk.Scans)
        {
            // The first scan was partly heard before the walk began, where the surveyor stood waiting.
            double startS = walk.Waypoints.Count > 0 ? Math.Min(scan.TimeS, walk.Waypoints[0].TimeS) : scan.TimeS;
            if (path.At(Math.Max(scan.TimeS - scan.AgeS, startS)) is { } pose)
            {
                _scans.Add((pose, scan));
            }
        }

        return _scans.Count - before;
    }

    public RadioMap ToMap()
    {
        if (_scans.Count == 0)
        {
            throw new UserException("No Wi-Fi or BLE scan lies between two waypoints, so there is nothing to map.");
        }

        var radioLayers = _scans.GroupBy(placed => (placed.Pose.Level, placed.Scan.Kind)).OrderBy(layer => layer.Key);
        bool isCompassSteady = _compassOffset.Centre.LengthM > LeastCompassAgreement;
        return new RadioMap(
            [.. radioLayers.Select(ToLayer)],
            _magnetism.ToLayers(),
            isCompassSteady ? Math.Round(double.RadiansToDegrees(_compassOffset.Centre.HeadingRad), 1) : null);
    }

    private static RadioLayer ToLayer(IGrouping<(int Level, RadioKind Kind), (Pose Pose, RadioScan Scan)> scans)
    {
        string[] addresses = [.. scans.SelectMany(placed => placed.Scan.RssiDbm.Keys).Distinct()];
        var indexes = addresses.Index().ToDictionary(address => address.Item, address => address.Index);
        var fingerprints = scans.Select(placed => ToFingerprint(placed.Pose, placed.Scan, indexes));
        return new RadioLayer(scans.Key.Level, scans.Key.Kind, addresses, [.. fingerprints]);
    }

    private static Fingerprint ToFingerprint(Pose pose, RadioScan scan, Dictionary<string, int> indexes)
    {
        var at = pose.Ahead(Fingerprint.LeadM);
        return new Fingerprint(
            Math.Round(at.XM, 2),
            Math.Round(at.YM, 2),
            [.. scan.RssiDbm.Select(heard => indexes[heard.Key])],
            [.. scan.RssiDbm.Select(heard => (int)Math.Round(heard.Value))],
            pose.HeadingRad is { } headingRad ? (int)Math.Round(double.RadiansToDegrees(Angle.Wrap(headingRad))) : null);
    }

    private void AddMagnetism(IEnumerable<Step> steps, SurveyPath path)
    {
        List<(int, PlanPoint, double, Vector3)> readings = [];
        foreach (var step in steps)
        {
            if (step.CompassRad is not { } compassRad || path.At(step.TimeS) is not (var level, var at, { } headingRad))
            {
                continue;
            }

            _compassOffset.Add(PlanPoint.Along(headingRad - compassRad, 1), step.LengthM);
            if (step.FieldUt is { } fieldUt)
            {
                readings.Add((level, at, headingRad, fieldUt));
            }
        }

        _magnetism.Add(readings);
    }
}
