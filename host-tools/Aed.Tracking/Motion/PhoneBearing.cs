using System.Numerics;

namespace Aed.Tracking.Motion;

/// <summary>Which way a phone points, and the magnetic field as its holder sees it. Its x axis lies to their right.</summary>
internal sealed class PhoneBearing
{
    /// <summary>About half a step, so that the heading at a step's end is the direction it went in.</summary>
    private const double HeadingSmoothingS = 0.3;
    private const double FieldSmoothingS = 0.15;
    private const double StaleFieldS = 0.5;

    private readonly OrientationFilter _withCompass = new();

    /// <summary>A compass that corrects itself is no turn of the walker's, so turns come from a filter without one.</summary>
    private readonly OrientationFilter _withoutCompass = new();
    private PlanPoint _forward;
    private double _compassLeadRad;
    private Vector3? _fieldUt;
    private double _sinceFieldS;

    /// <summary>From an arbitrary direction, which drifts slowly.</summary>
    public double HeadingRad => _forward.HeadingRad;

    /// <summary>From magnetic east. Null until the magnetometer is trusted.</summary>
    public double? CompassRad => _withCompass.HasNorth ? HeadingRad + _compassLeadRad : null;

    /// <summary>Ahead, to the left, and up. Null without a recent reading to trust.</summary>
    public Vector3? FieldUt => _sinceFieldS < StaleFieldS ? _fieldUt : null;

    /// <summary>Returns the upward part of the acceleration, gravity included.</summary>
    public double Add(double dtS, Vector3 accelerationMps2, Vector3 rateRadps, Vector3? fieldUt)
    {
        _withCompass.Add(dtS, accelerationMps2, rateRadps, fieldUt);
        _withoutCompass.Add(dtS, accelerationMps2, rateRadps, fieldUt: null);
        double headingRad = HeadingOf(_withoutCompass);
        double compassRad = HeadingOf(_withCompass);
        _compassLeadRad = compassRad - headingRad;
        _forward = _forward.Towards(PlanPoint.Along(headingRad, 1), dtS / HeadingSmoothingS);
        _sinceFieldS += dtS;
        if (fieldUt is { } field && _withCompass.HasNorth)
        {
            var seenUt = Vector3.Transform(field, _withCompass.Orientation).Turned(-compassRad);
            _fieldUt = Vector3.Lerp(_fieldUt ?? seenUt, seenUt, (float)Math.Min(1, _sinceFieldS / FieldSmoothingS));
            _sinceFieldS = 0;
        }

        return Vector3.Transform(accelerationMps2, _withCompass.Orientation).Z;
    }

    private static double HeadingOf(OrientationFilter filter)
    {
        var right = Vector3.Transform(Vector3.UnitX, filter.Orientation);
        return Math.Atan2(right.X, -right.Y);
    }
}
