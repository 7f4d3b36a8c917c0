using System.Numerics;
using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>
/// A Kalman filter of vertical movement. Speed settles on a cruise speed, which the caller governs. The accelerometer gives that
/// speed plus a growing error; the barometer gives the height, late, plus the air's own changes.
/// </summary>
internal struct VerticalFilter
{
    private const int Height = 0, Speed = 1, CruiseSpeed = 2;

    // The speed error grows by a bias that wanders, and by a fixed one on each of the three axes.
    private const int SpeedError = 3, Bias = 4, AxisBias = 5;

    // The barometer's smoothing leaves it AirTrail metres behind, and this phone may be AirLag seconds later than most.
    private const int AirOffset = 8, AirRipple = 9, AirTrail = 10, AirLag = 11;

    private const double Dt = Moment.DurationS;

    /// <summary>The share of the way to the cruise speed that is left after one moment.</summary>
    private const double SpeedInertia = 0.55;

    private const double BiasSpreadMps2 = 0.15, AxisBiasSpreadMps2 = 0.12;

    /// <summary>Random walk of the air, per square root of a second: rooms differ far more than the weather does.</summary>
    private const double AirDriftM = 0.05;

    private const double AirRippleM = 0.13, AirRippleS = 2;

    /// <summary>Phone barometers run about 1.2 s late, of which the smoothed speed shares half a second.</summary>
    private const double AirTrailS = 0.7, AirLagSpreadS = 0.3;

    /// <summary>The air offset is averaged for this long, to tell what it has absorbed lately.</summary>
    private const double AirMemoryS = 3;

    /// <summary>Speed errors follow Student's t with these degrees of freedom, because hands jerk.</summary>
    private const double Freedom = 4;

    /// <summary>The smoothed speed spans several moments, so each one is only part of a new observation.</summary>
    private const double SpeedEvidenceShare = 0.5;

    /// <summary>A speed that is this far out for this long has jumped, and its error starts afresh.</summary>
    private const double SpeedJumpSigmas = 3, SpeedJumpS = 2;

    /// <summary>What each reading of a gust costs, beyond an exact one.</summary>
    private const double GustCost = 1.5;

    private KalmanState _state;
    private GustDetector _gusts;
    private double _speedOutlierS;
    private double _steadyAirOffsetM;

    public VerticalFilter()
    {
        _state.Reset(SpeedError, 0, 1);
        _state.Reset(Bias, 0, Square(BiasSpreadMps2));
        for (int axis = 0; axis < 3; axis++)
        {
            _state.Reset(AxisBias + axis, 0, Square(AxisBiasSpreadMps2));
        }

        _state.Reset(AirOffset, 0, 1);
        _state.Reset(AirRipple, 0, Square(AirRippleM));
        _state.Reset(AirLag, 0, Square(AirLagSpreadS));
    }

    /// <summary>On the clock of the smoothed speed, <see cref="Motion.SpeedDelayS"/> behind the present.</summary>
    public readonly double HeightM => _state[Height];

    public readonly double HeightVarianceM2 => _state.Variance(Height);

    public readonly double SpeedMps => _state[Speed];

    public readonly double CruiseSpeedMps => _state[CruiseSpeed];

    public readonly double SpeedErrorMps => _state[SpeedError];

    public readonly double AirOffsetM => _state[AirOffset];

    public readonly bool IsPressureRejected => _gusts.IsPressureRejected;

    public void SetCruiseSpeed(double speedMps, double spreadMps) => _state.Reset(CruiseSpeed, speedMps, Square(spreadMps));

    public void Raise(double riseM) => _state.Shift(Height, riseM);

    public void DoubtSpeed(double sigmaMps) => _state.AddNoise(SpeedError, Square(sigmaMps));

    /// <summary>The first and last parts of a climb get put down to the air. This gives them back.</summary>
    public void ReclaimRecentAir()
    {
        ReclaimAir(AirOffsetM - _steadyAirOffsetM);
        _steadyAirOffsetM = AirOffsetM;
    }

    /// <summary>Takes this much that was put down to the air for height after all.</summary>
    public void ReclaimAir(double absorbedM)
    {
        _state.Shift(Height, absorbedM);
        _state.Shift(AirOffset, -absorbedM);
        _steadyAirOffsetM -= absorbedM;
    }

    /// <summary>Puts the present speed down to the accelerometer's error.</summary>
    public void Halt()
    {
        _state.Transform([new(SpeedError, 1, Speed, 1)]);
        _state.Reset(Speed, 0, 0);
    }

    /// <summary>
    /// On the level these decay for ever, into numbers so small that the processor is many times slower on them.
    /// </summary>
    public void ForgetClimb()
    {
        _state.Reset(Speed, 0, 0);
        _state.Reset(AirTrail, 0, 0);
    }

    /// <summary>Lets time pass with no readings at all.</summary>
    public void Skip(double skippedS, double heightSigmaM)
    {
        Halt();
        DoubtSpeed(1);
        _state.AddNoise(Height, Square(heightSigmaM));
        _state.AddNoise(AirOffset, Square(AirDriftM) * skippedS);
    }

    /// <param name="wanderMps">Random walk of the cruise speed, per square root of a second.</param>
    /// <param name="isFelt">False if the accelerometer has missed this climb, and so says nothing of its speed.</param>
    /// <param name="isSpeedSure">Whether a surprise from the barometer can be taken for a gust.</param>
    /// <returns>The negative log likelihood of the moment's readings.</returns>
    public double Advance(in Moment moment, double wanderMps, bool isFelt, bool isSpeedSure)
    {
        const double TrailKept = AirTrailS / (AirTrailS + Dt);
        Vector3 up = moment.Motion?.Up ?? Vector3.Zero;
        _state.AddNoise(CruiseSpeed, Square(wanderMps) * Dt);
        _state.Transform(
        [
            new(Speed, SpeedInertia, CruiseSpeed, 1 - SpeedInertia),
            new(Height, 1, Speed, Dt),
            new(AirTrail, TrailKept, Speed, TrailKept * Dt),
            new(AirRipple, 1 - Dt / AirRippleS, AirRipple, 0),
            new(SpeedError, 1, Bias, moment.Motion is null ? 0 : Dt),
            new(SpeedError, 1, AxisBias, up.X * Dt),
            new(SpeedError, 1, AxisBias + 1, up.Y * Dt),
            new(SpeedError, 1, AxisBias + 2, up.Z * Dt),
        ]);
        _state.AddNoise(AirRipple, Square(AirRippleM) * 2 * Dt / AirRippleS);
        _state.AddNoise(AirOffset, Square(AirDriftM) * Dt);
        _steadyAirOffsetM += (_state[AirOffset] - _steadyAirOffsetM) * Dt / AirMemoryS;
        _gusts.Advance(canJudge: moment is { Motion: not null, HasBarometer: true });

        double cost = moment.Motion is { } motion ? ObserveSpeed(motion, isFelt ? 1 : 0) : 0;
        return cost + (moment.Air is { } air ? ObserveAir(air, hasMotion: moment.Motion is not null, isSpeedSure) : 0);
    }

    private static double Square(double value) => value * value;

    /// <summary>The barometer has shown the height to be this far out, and with it a speed that was not sure.</summary>
    private void DoubtClimb(double missM, bool isSpeedSure)
    {
        _state.AddNoise(Height, Square(missM));
        if (!isSpeedSure && CruiseSpeedMps != 0)
        {
            _state.AddNoise(CruiseSpeed, Square(missM / SpeedJumpS));
            DoubtSpeed(missM / SpeedJumpS);
        }
    }

    private double ObserveSpeed(in Motion motion, double feltShare)
    {
        var noise = InertialNoise.Of(motion);
        _state.AddNoise(SpeedError, Square(noise.SpeedDriftMps) * Dt);
        _state.AddNoise(Bias, Square(noise.BiasDriftMps2) * Dt);
        double innovationMps = motion.SpeedMps - feltShare * SpeedMps - _state[SpeedError];
        if (_speedOutlierS >= SpeedJumpS)
        {
            DoubtSpeed(innovationMps);
            _state.AddNoise(Bias, Square(innovationMps / SpeedJumpS));
        }

        double variance = _state.Project([(Speed, feltShare), (SpeedError, 1)], out var covariances) + Square(noise.HandSpeedMps);
        double surprise = Square(innovationMps) / variance;
        _speedOutlierS = surprise > Square(SpeedJumpSigmas) ? _speedOutlierS + Dt : 0;
        _state.Correct(covariances, innovationMps, variance * Math.Max(1, (Freedom + surprise) / (Freedom + 1)));
        return SpeedEvidenceShare * 0.5 * (Math.Log(variance) + (Freedom + 1) * Math.Log(1 + surprise / Freedom));
    }

    /// <param name="hasMotion">Only the accelerometer can show that the barometer is late, or that a fan has started.</param>
    private double ObserveAir(in Air air, bool hasMotion, bool isSpeedSure)
    {
        double expectedM = HeightM + _state[AirOffset] + _state[AirRipple] - _state[AirTrail] - _state[AirLag] * SpeedMps;
        double innovationM = air.HeightM - expectedM;
        ReadOnlySpan<(int, double)> slopes =
        [
            (Height, 1), (AirOffset, 1), (AirRipple, 1), (AirTrail, -1),
            (Speed, -_state[AirLag]), (AirLag, hasMotion ? -SpeedMps : 0),
        ];
        double varianceM2 = _state.Project(slopes, out var covariances) + air.NoiseVarianceM2;
        double exactCost = 0.5 * Math.Log(varianceM2), surprise = Square(innovationM) / varianceM2;
        switch (hasMotion ? _gusts.Judge(air.HeightM, innovationM, varianceM2, isSpeedSure) : AirReading.Sound)
        {
            case AirReading.Gust:
                _state.Shift(AirOffset, innovationM);
                _state.AddNoise(AirOffset, Square(GustDetector.CalmM));
                _steadyAirOffsetM = _state[AirOffset];
                return exactCost + GustCost;
            case AirReading.Overruling:
                DoubtClimb(innovationM, isSpeedSure);
                varianceM2 = _state.Project(slopes, out covariances) + air.NoiseVarianceM2;
                _state.Correct(covariances, innovationM, varianceM2);
                break;
            case AirReading.Sound:
                _state.Correct(covariances, innovationM, varianceM2);
                break;
        }

        return exactCost + 0.5 * (hasMotion ? Math.Min(surprise, Square(GustDetector.SpikeSigmas)) : surprise);
    }
}
