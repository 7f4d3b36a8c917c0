using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>One account of the walk so far, ending in one regime: a Kalman filter, and what that account has cost.</summary>
internal struct Hypothesis
{
    // The state. Speed settles on CruiseSpeed, which the regime governs. The accelerometer gives Speed + SpeedError, and that
    // error grows by Bias. The barometer gives Height + AirOffset + AirRipple, as they were AirLag seconds ago.
    private const int Height = 0, Speed = 1, CruiseSpeed = 2, SpeedError = 3, Bias = 4, AirOffset = 5, AirRipple = 6, AirLag = 7;

    private const double Dt = Moment.DurationS;

    /// <summary>A 17 cm riser at 1.6 steps a second; a 30° escalator at 0.5 m/s is much the same.</summary>
    private const double ClimbMps = 0.27;

    private const double StairsSpreadMps = 0.08, EscalatorSpreadMps = 0.05;

    /// <summary>The share of the way to the cruise speed that is left after one moment.</summary>
    private const double SpeedInertia = 0.55;

    // Random walks, per square root of a second.
    private const double StairsWanderMps = 0.02, ElevatorWanderMps = 0.5, AirDriftM = 0.05;

    private const double AirRippleM = 0.13, AirRippleS = 2;
    private const double UsualAirLagS = 1.1, AirLagSpreadS = 0.4;
    private const double BiasSpreadMps2 = 0.15;

    /// <summary>Errors follow Student's t with these degrees of freedom: hands jerk and doors slam.</summary>
    private const double Freedom = 4;

    /// <summary>A sensor that has been this many sigmas out for long enough has jumped, and its offset starts afresh.</summary>
    private const double OutlierSigmas = 3, SpeedJumpS = 2, AirJumpS = 0.75;

    /// <summary>The smoothed speed spans several moments, so each one is only part of a new observation.</summary>
    private const double SpeedEvidenceShare = 0.5;

    private KalmanState _state;
    private double _departureM;
    private double _speedOutlierS, _airOutlierS;

    public Hypothesis()
    {
        _state.Reset(SpeedError, 0, 1);
        _state.Reset(Bias, 0, Square(BiasSpreadMps2));
        _state.Reset(AirOffset, 0, 1);
        _state.Reset(AirRipple, 0, Square(AirRippleM));
        _state.Reset(AirLag, UsualAirLagS, Square(AirLagSpreadS));
    }

    public Regime Regime { get; private set; }

    /// <summary>The negative logarithm of this account's probability, from any origin.</summary>
    public double Cost { get; set; }

    /// <summary>Time in this regime.</summary>
    public double AgeS { get; private set; }

    /// <summary>Brought up to the present: the filter runs on the clock of the smoothed speed.</summary>
    public readonly double HeightM => _state[Height] + _state[Speed] * Motion.SpeedDelayS;

    public readonly double HeightVarianceM2 => _state.Variance(Height);

    public readonly double SpeedMps => _state[Speed];

    public readonly double CruiseSpeedMps => _state[CruiseSpeed];

    public readonly bool IsPressureRejected => _airOutlierS > 0;

    public void Enter(Regime regime)
    {
        if (regime == Regime)
        {
            return;
        }

        if (Regime.IsLevel())
        {
            _departureM = _state[Height];
        }

        if (regime == Regime.FalseStart)
        {
            TakeBackClimb();
        }

        if (!regime.IsElevator())
        {
            double spreadMps = regime.IsStairs() ? StairsSpreadMps : regime.IsEscalator() ? EscalatorSpreadMps : 0;
            _state.Reset(CruiseSpeed, regime.Direction() * ClimbMps, Square(spreadMps));
        }

        (Regime, AgeS) = (regime, 0);
    }

    public void Advance(in Moment moment)
    {
        AgeS += Dt;
        double wanderMps = Regime == Regime.ElevatorRamp ? ElevatorWanderMps : Regime.IsStairs() ? StairsWanderMps : 0;
        _state.AddNoise(CruiseSpeed, Square(wanderMps) * Dt);
        _state.Mix(Speed, SpeedInertia, CruiseSpeed, 1 - SpeedInertia);
        _state.Mix(Height, 1, Speed, Dt);
        _state.Mix(SpeedError, 1, Bias, Dt);
        _state.AddNoise(AirOffset, Square(AirDriftM) * Dt);
        _state.Scale(AirRipple, 1 - Dt / AirRippleS);
        _state.AddNoise(AirRipple, Square(AirRippleM) * 2 * Dt / AirRippleS);

        if (moment.Motion is { } motion)
        {
            ObserveSpeed(motion);
        }

        if (moment.Air is { } air)
        {
            ObserveAir(air, isLagObservable: moment.Motion is not null);
        }
    }

    /// <summary>After a gap in the recording: the wearer may have gone anywhere, and the weather has moved on.</summary>
    public void Skip(double heightVarianceM2, double skippedS)
    {
        Enter(Regime.Level);
        _state.AddNoise(Height, heightVarianceM2);
        _state.AddNoise(AirOffset, Square(AirDriftM) * skippedS);
        _state.Reset(SpeedError, _state[SpeedError] + _state[Speed], 1);
        _state.Reset(Speed, 0, 0);
    }

    private static double Square(double value) => value * value;

    private void TakeBackClimb()
    {
        _state.Shift(Height, _departureM - _state[Height]);
        _state.Mix(SpeedError, 1, Speed, 1);
        _state.Reset(Speed, 0, 0);
    }

    private void ObserveSpeed(in Motion motion)
    {
        InertialNoise noise = InertialNoise.Of(motion);
        _state.AddNoise(SpeedError, Square(noise.SpeedDriftMps) * Dt);
        _state.AddNoise(Bias, Square(noise.BiasDriftMps2) * Dt);

        Span<double> weights = stackalloc double[KalmanState.Size];
        weights[Speed] = weights[SpeedError] = 1;
        double innovationMps = motion.SpeedMps - _state[Speed] - _state[SpeedError];
        if (_speedOutlierS >= SpeedJumpS)
        {
            _state.AddNoise(SpeedError, Square(innovationMps));
            _state.AddNoise(Bias, Square(innovationMps / SpeedJumpS));
        }

        Cost += SpeedEvidenceShare * Observe(weights, innovationMps, Square(noise.HandSpeedMps), ref _speedOutlierS);
    }

    private void ObserveAir(in Air air, bool isLagObservable)
    {
        double lagS = _state[AirLag] - Motion.SpeedDelayS;
        Span<double> weights = stackalloc double[KalmanState.Size];
        weights[Height] = weights[AirOffset] = weights[AirRipple] = 1;
        weights[Speed] = -lagS;
        weights[AirLag] = isLagObservable ? -_state[Speed] : 0;
        double innovationM = air.HeightM - (_state[Height] + _state[AirOffset] + _state[AirRipple] - lagS * _state[Speed]);
        if (_airOutlierS >= AirJumpS)
        {
            _state.AddNoise(AirOffset, Square(innovationM));
        }

        Cost += Observe(weights, innovationM, air.NoiseVarianceM2, ref _airOutlierS);
    }

    /// <summary>A measurement update that trusts a reading less the more it surprises. Returns its cost.</summary>
    private double Observe(ReadOnlySpan<double> weights, double innovation, double noiseVariance, ref double outlierS)
    {
        Span<double> covariances = stackalloc double[KalmanState.Size];
        double variance = _state.Project(weights, covariances) + noiseVariance;
        double surprise = Square(innovation) / variance;
        outlierS = surprise > Square(OutlierSigmas) ? outlierS + Dt : 0;
        _state.Correct(covariances, innovation, variance * Math.Max(1, (Freedom + surprise) / (Freedom + 1)));
        return 0.5 * (Math.Log(variance) + (Freedom + 1) * Math.Log(1 + surprise / Freedom));
    }
}
