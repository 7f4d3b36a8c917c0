using System.Numerics;
using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Tracking.Motion;

/// <summary>Steps of someone who holds a phone in front of them, flat or upright, with its x axis to their right.</summary>
/// <param name="height">Says when the walker is on stairs or riding, if anything does.</param>
internal sealed class PhoneMotion(Gait gait, Estimate? height = null) : IMotionSource
{
    /// <summary>A tread is shorter than a step, although the body bounces more (Lin's factor).</summary>
    private const double StairScale = 0.6;
    private const double LongestSampleS = 0.2;
    private const double HeadingSmoothingS = 0.3;
    private const double GravitySmoothingS = 5;

    private readonly OrientationFilter _orientation = new();
    private readonly Pedometer _pedometer = new(gait);
    private Vector3 _rateRadps;
    private Vector3? _fieldUt;
    private double? _previousTimeS;
    private double _gravityMps2 = OrientationFilter.GravityMps2;
    private PlanPoint _forward;
    private double? _previousHeadingRad;

    public Step? Add(in Sample sample)
    {
        _rateRadps = sample.AngularRateRadps ?? _rateRadps;
        _fieldUt = sample.MagneticFieldUt ?? _fieldUt;
        if (sample.AccelerationMps2 is not { } accelerationMps2)
        {
            return null;
        }

        double dtS = Math.Min(sample.TimeS - (_previousTimeS ?? sample.TimeS), LongestSampleS);
        _previousTimeS = sample.TimeS;
        if (dtS <= 0)
        {
            return null;
        }

        _orientation.Add(dtS, accelerationMps2, _rateRadps, _fieldUt);
        _fieldUt = null;
        FollowHeading(dtS);
        double upwardMps2 = Vector3.Transform(accelerationMps2, _orientation.Orientation).Z;
        _gravityMps2 += (upwardMps2 - _gravityMps2) * dtS / GravitySmoothingS;
        return _pedometer.Add(dtS, upwardMps2 - _gravityMps2) is { } lengthM ? StepOf(sample.TimeS, lengthM) : null;
    }

    /// <summary>Leaves out the compass's first alignment, which is no turn of the walker's.</summary>
    private void FollowHeading(double dtS)
    {
        var right = Vector3.Transform(Vector3.UnitX, _orientation.Orientation);
        double headingRad = Math.Atan2(right.X, -right.Y) - (_orientation.AlignmentRad ?? 0);
        _forward = _forward.Towards(PlanPoint.Along(headingRad, 1), dtS / HeadingSmoothingS);
    }

    private Step StepOf(double timeS, double lengthM)
    {
        double headingRad = _forward.HeadingRad;
        double turnRad = Angle.Wrap(headingRad - (_previousHeadingRad ?? headingRad));
        _previousHeadingRad = headingRad;
        double scale = height?.Activity is Activity.StairsUp or Activity.StairsDown ? StairScale : 1;
        return new Step(timeS, lengthM * scale, turnRad, headingRad + _orientation.AlignmentRad);
    }
}
