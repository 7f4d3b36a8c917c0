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

    /// <summary>One reading this far out is a spike, and is dropped. A second like it makes it a gust: a fan or a door.</summary>
    private const double SpikeSigmas = 4, SpikeM = 0.6;

    /// <summary>A gust goes wholly into the air offset, at this cost for each reading, until readings differ by little.</summary>
    private const double GustCost = 1.5, CalmM = 0.2;

    private KalmanState _state;
    private double _speedOutlierS, _spikeM;
    private int _airOutliers;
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

    public readonly bool IsPressureRejected => _airOutliers > 0;

    public void SetCruiseSpeed(double speedMps, double spreadMps) => _state.Reset(CruiseSpeed, speedMps, Square(spreadMps));

    public void Raise(double riseM) => _state.Shift(Height, riseM);

    public void DoubtSpeed(double sigmaMps) => _state.AddNoise(SpeedError, Square(sigmaMps));

    /// <summary>The first and last parts of a climb get put down to the air. This gives them back.</summary>
    public void ReclaimRecentAir()
    {
        double absorbedM = _state[AirOffset] - _steadyAirOffsetM;
        _state.Shift(Height, absorbedM);
        _state.Shift(AirOffset, -absorbedM);
    }

    /// <summary>Puts the present speed down to the accelerometer's error.</summary>
    public void Halt()
    {
        _state.Assign(SpeedError, [(SpeedError, 1), (Speed, 1)]);
        _state.Reset(Speed, 0, 0);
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
    /// <returns>The negative log likelihood of the moment's readings.</returns>
    public double Advance(in Moment moment, double wanderMps, bool isFelt)
    {
        _state.AddNoise(CruiseSpeed, Square(wanderMps) * Dt);
        _state.Assign(Speed, [(Speed, SpeedInertia), (CruiseSpeed, 1 - SpeedInertia)]);
        _state.Assign(Height, [(Height, 1), (Speed, Dt)]);

        const double trailKept = AirTrailS / (AirTrailS + Dt);
        _state.Assign(AirTrail, [(AirTrail, trailKept), (Speed, trailKept * Dt)]);
        _state.Assign(AirRipple, [(AirRipple, 1 - Dt / AirRippleS)]);
        _state.AddNoise(AirRipple, Square(AirRippleM) * 2 * Dt / AirRippleS);
        _state.AddNoise(AirOffset, Square(AirDriftM) * Dt);
        _steadyAirOffsetM += (_state[AirOffset] - _steadyAirOffsetM) * Dt / AirMemoryS;

        double cost = moment.Motion is { } motion ? ObserveSpeed(motion, isFelt ? 1 : 0) : 0;
        return cost + (moment.Air is { } air ? ObserveAir(air, hasMotion: moment.Motion is not null) : 0);
    }

    private static double Square(double value) => value * value;

    private double ObserveSpeed(in Motion motion, double feltShare)
    {
        var noise = InertialNoise.Of(motion);
        var (x, y, z) = (motion.Up.X * Dt, motion.Up.Y * Dt, motion.Up.Z * Dt);
        _state.Assign(SpeedError, [(SpeedError, 1), (Bias, Dt), (AxisBias, x), (AxisBias + 1, y), (AxisBias + 2, z)]);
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
    private double ObserveAir(in Air air, bool hasMotion)
    {
        double expectedM = HeightM + _state[AirOffset] + _state[AirRipple] - _state[AirTrail] - _state[AirLag] * SpeedMps;
        double innovationM = air.HeightM - expectedM;
        ReadOnlySpan<(int, double)> slopes =
        [
            (Height, 1), (AirOffset, 1), (AirRipple, 1), (AirTrail, -1),
            (Speed, -_state[AirLag]), (AirLag, hasMotion ? -SpeedMps : 0),
        ];
        double varianceM2 = _state.Project(slopes, out var covariances) + air.NoiseVarianceM2;
        double surprise = Square(innovationM) / varianceM2;
        bool isSpike = hasMotion && surprise > Square(SpikeSigmas) && Math.Abs(innovationM) > SpikeM;
        bool isGust = _airOutliers == 1
            ? isSpike && innovationM * _spikeM > 0
            : _airOutliers > 1 && Math.Abs(innovationM) > CalmM;
        (_airOutliers, _spikeM) = (isGust ? _airOutliers + 1 : isSpike ? 1 : 0, innovationM);
        if (isGust)
        {
            _state.Shift(AirOffset, innovationM);
            _state.AddNoise(AirOffset, Square(CalmM));
            _steadyAirOffsetM = _state[AirOffset];
            return 0.5 * Math.Log(varianceM2) + GustCost;
        }

        if (!isSpike)
        {
            _state.Correct(covariances, innovationM, varianceM2);
        }

        return 0.5 * (Math.Log(varianceM2) + (hasMotion ? Math.Min(surprise, Square(SpikeSigmas)) : surprise));
    }
}
