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

    /// <summary>A step that turns sharply bounces like any other, but covers little ground.</summary>
    private const double ShorteningPerRad = 0.5;
    private const double LongestSampleS = 0.2;
    private const double GravitySmoothingS = 5;

    private readonly PhoneBearing _bearing = new();
    private readonly Pedometer _pedometer = new(gait);
    private Vector3 _rateRadps;
    private Vector3? _fieldUt;
    private double? _previousTimeS;
    private double _gravityMps2 = OrientationFilter.GravityMps2;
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

        double upwardMps2 = _bearing.Add(dtS, accelerationMps2, _rateRadps, _fieldUt);
        _fieldUt = null;
        _gravityMps2 += (upwardMps2 - _gravityMps2) * dtS / GravitySmoothingS;
        return _pedometer.Add(dtS, upwardMps2 - _gravityMps2) is { } lengthM ? StepOf(sample.TimeS, lengthM) : null;
    }

    private Step StepOf(double timeS, double lengthM)
    {
        double turnRad = Angle.Wrap(_bearing.HeadingRad - (_previousHeadingRad ?? _bearing.HeadingRad));
        _previousHeadingRad = _bearing.HeadingRad;
        lengthM *= Math.Exp(-ShorteningPerRad * Math.Abs(turnRad));
        lengthM *= height?.Activity is Activity.StairsUp or Activity.StairsDown ? StairScale : 1;
        return new Step(timeS, lengthM, turnRad, _bearing.CompassRad, _bearing.FieldUt);
    }
}
