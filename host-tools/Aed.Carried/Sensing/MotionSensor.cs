using System.Numerics;
using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Carried.Sensing;

/// <summary>Turns motion samples at any rate into frames at 20 Hz, and those into steps, vertical speed and heading.</summary>
internal sealed class MotionSensor
{
    private const double FrameRateHz = 20, FrameS = 1 / FrameRateHz;

    /// <summary>A sensor that is silent for longer than this is missing.</summary>
    private const double LongestSilenceS = 0.5;

    /// <summary>Beyond the range of any phone's sensors, so a fault.</summary>
    private const float MostAccelerationMps2 = 500, MostRateRadps = 100;

    private const int HalfSecond = (int)(FrameRateHz / 2);
    private const double IntensitySmoothingS = 0.7;

    private readonly Attitude _attitude = new();
    private readonly StepDetector _steps = new(FrameRateHz);
    private readonly BandPass _walkingBand = new(FrameRateHz, centreHz: 1, quality: 1 / 1.5);
    private readonly SlidingWindow _walkingPower = new(2 * HalfSecond);
    private readonly SlidingWindow _speed = new(HalfSecond), _smoothedSpeed = new(HalfSecond);
    private double _accelerationTimeS = double.NegativeInfinity, _rateTimeS = double.NegativeInfinity;
    private Vector3 _rateRadps, _previousRateRadps;
    private double _frameFilledS, _frameVerticalMps, _frameMagnitudeMps;
    private double _speedMps, _shakeSquared, _tiltRateSquared, _leakMps2;
    private Vector3? _frameUp;
    private Vector3 _meanUp;

    public int Steps => _steps.Steps;

    public void Add(in Sample sample)
    {
        if (sample.AngularRateRadps is { } rateRadps && rateRadps.Length() < MostRateRadps)
        {
            (_rateRadps, _rateTimeS) = (rateRadps, sample.TimeS);
        }

        if (sample.AccelerationMps2 is { } accelerationMps2 && accelerationMps2.Length() < MostAccelerationMps2)
        {
            AddAcceleration(sample.TimeS, accelerationMps2);
        }

        if (!HasGyroscope(sample.TimeS) && sample.MagneticFieldUt is { } fieldUt && float.IsFinite(fieldUt.LengthSquared()))
        {
            _attitude.AddMagneticField(fieldUt);
        }
    }

    public Motion? Summarise(double timeS) => timeS - _accelerationTimeS > LongestSilenceS ? null : new Motion
    {
        SpeedMps = _smoothedSpeed.Mean,
        ShakeMps2 = Math.Sqrt(_shakeSquared),
        TiltRateRadps = Math.Sqrt(_tiltRateSquared),
        LeakMps2 = _leakMps2,
        WalkingPowerDb = 10 * Math.Log10(_walkingPower.Mean + 1e-6),
        HeadingRad = _attitude.HeadingRad,
        Up = _meanUp,
        HasGyroscope = HasGyroscope(timeS),
        IsWalking = _steps.IsWalking,
        StandingS = _steps.StandingS,
        Steps = _steps.Steps,
    };

    private bool HasGyroscope(double timeS) => timeS - _rateTimeS <= LongestSilenceS;

    private void AddAcceleration(double timeS, Vector3 accelerationMps2)
    {
        double dtS = timeS - _accelerationTimeS;
        _accelerationTimeS = timeS;
        if (dtS > LongestSilenceS)
        {
            _attitude.Restart();
            return;
        }

        if ((float)dtS <= 0)
        {
            return;
        }

        bool hasGyroscope = HasGyroscope(timeS);
        _attitude.Add((float)dtS, accelerationMps2, hasGyroscope ? 0.5f * (_rateRadps + _previousRateRadps) : null);
        _previousRateRadps = _rateRadps;

        // Without a gyroscope the up direction lags every tilt, and the magnitude is the better guess (Song, eq. 1).
        double magnitudeMps2 = accelerationMps2.Length();
        double projectedMps2 = Vector3.Dot(accelerationMps2, _attitude.Up);
        double verticalMps2 = hasGyroscope ? projectedMps2 : magnitudeMps2;
        _leakMps2 += (verticalMps2 - projectedMps2 - _leakMps2) * dtS / IntensitySmoothingS;
        Spread(dtS, verticalMps2 - Numeric.GravityMps2, magnitudeMps2 - Numeric.GravityMps2);
    }

    /// <summary>Shares a sample among the frames it overlaps, so that its integral is kept exactly.</summary>
    private void Spread(double dtS, double verticalMps2, double magnitudeMps2)
    {
        while (dtS > 0)
        {
            double roomS = FrameS - _frameFilledS;
            double partS = Math.Min(dtS, roomS);
            _frameVerticalMps += verticalMps2 * partS;
            _frameMagnitudeMps += magnitudeMps2 * partS;
            _frameFilledS += partS;
            dtS -= partS;
            if (partS == roomS)
            {
                AddFrame(_frameVerticalMps / FrameS, _frameMagnitudeMps / FrameS);
                _frameFilledS = _frameVerticalMps = _frameMagnitudeMps = 0;
            }
        }
    }

    private void AddFrame(double verticalMps2, double magnitudeMps2)
    {
        _steps.Add(magnitudeMps2);
        double walkingMps2 = _walkingBand.Add(verticalMps2);
        _walkingPower.Add(walkingMps2 * walkingMps2);

        // Two half-second means in series cancel every walking cadence to a twentieth or so.
        _speedMps += verticalMps2 * FrameS;
        _speed.Add(_speedMps);
        _smoothedSpeed.Add(_speed.Mean);

        const double gain = FrameS / IntensitySmoothingS;
        double tiltRateRadps = Vector3.Distance(_attitude.Up, _frameUp ?? _attitude.Up) / FrameS;
        _meanUp = Vector3.Lerp(_meanUp, _attitude.Up, _frameUp is null ? 1 : (float)(FrameS / Motion.SpeedDelayS));
        _frameUp = _attitude.Up;
        _shakeSquared += gain * (magnitudeMps2 * magnitudeMps2 - _shakeSquared);
        _tiltRateSquared += gain * (tiltRateRadps * tiltRateRadps - _tiltRateSquared);
    }
}
