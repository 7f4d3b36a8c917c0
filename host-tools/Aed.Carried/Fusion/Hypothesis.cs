using Aed.Carried.Sensing;
using Aed.Carried.Song;

namespace Aed.Carried.Fusion;

/// <summary>One account of the walk so far, ending in one regime: a Kalman filter, and what that account has cost.</summary>
internal struct Hypothesis()
{
    /// <summary>A 17 cm riser at 1.6 steps a second; a 30° escalator at 0.5 m/s is much the same.</summary>
    private const double ClimbMps = 0.27;

    /// <summary>A barometer has caught up this long after a climb ends. A whole number of moments.</summary>
    private const double AirArrivalS = 3;

    /// <summary>Nothing is left of a climb's speed this long after it. A whole number of moments.</summary>
    private const double ClimbForgottenS = 30;

    /// <summary>A cruise this long shows the elevator's rated speed.</summary>
    private const double RatedAfterS = 2;

    private VerticalFilter _filter = new();
    private AirAudit _audit;
    private double _departureM;

    // The present elevator ride, or the one that has just ended.
    private double _rideS, _ratedMps, _rideCorrectionM;

    public Regime Regime { get; private set; }

    /// <summary>The negative logarithm of this account's probability, from any origin.</summary>
    public double Cost { get; set; }

    /// <summary>Time in this regime.</summary>
    public double AgeS { get; private set; }

    /// <summary>Song's figure for the elevator ride that has just ended, when there is no barometer.</summary>
    public double? RideRiseM { get; private set; }

    public readonly double HeightM => _filter.HeightM + _filter.SpeedMps * Motion.SpeedDelayS;

    /// <summary>Since last leaving the level.</summary>
    public readonly double ClimbM => _filter.HeightM - _departureM;

    public readonly double HeightVarianceM2 => _filter.HeightVarianceM2;

    public readonly double SpeedMps => _filter.SpeedMps;

    public readonly double CruiseSpeedMps => _filter.CruiseSpeedMps;

    public readonly double SpeedErrorMps => _filter.SpeedErrorMps;

    public readonly bool IsPressureRejected => _filter.IsPressureRejected;

    /// <summary>An elevator keeps one speed and one direction until it slows to stop.</summary>
    public readonly bool HasSpedUpAgain => _ratedMps != 0 && CruiseSpeedMps / _ratedMps is < -0.5 or > 1.5;

    /// <summary>In an elevator, and until the barometer has caught up with its stop, a surprise is no sign of a fan.</summary>
    private readonly bool IsSpeedSure => !Regime.IsElevator() && (_rideS == 0 || AgeS >= AirArrivalS);

    /// <summary>Whether two accounts are so alike that the costlier one is not worth keeping.</summary>
    public readonly bool Resembles(in Hypothesis other) =>
        Math.Abs(SpeedErrorMps - other.SpeedErrorMps) < 0.1 && Math.Abs(_filter.HeightM - other._filter.HeightM) < 1;

    public void Enter(Regime regime)
    {
        if (regime == Regime)
        {
            return;
        }

        LeaveRegime();
        if (regime == Regime.FalseStart)
        {
            _filter.Raise(-ClimbM);
            _filter.Halt();
        }

        if (Regime.IsUnfelt() || (regime.IsUnfelt() && !Regime.IsLevel()))
        {
            _filter.DoubtSpeed(ClimbMps);
        }

        if (!regime.IsElevator())
        {
            _filter.SetCruiseSpeed(regime.Direction() * ClimbMps, regime.SpeedSpreadMps());
        }

        (Regime, AgeS) = (regime, 0);
    }

    public void Advance(in Moment moment, ElevatorModule elevator)
    {
        AgeS += Moment.DurationS;
        Cost += _filter.Advance(moment, Regime.SpeedWanderMps(AgeS), isFelt: !Regime.IsUnfelt(), IsSpeedSure);
        _filter.ReclaimAir(_audit.Add(Regime, _filter));
        Cost += RegimeCosts.OfStaying(this, moment);
        if (Regime != Regime.Level)
        {
            return;
        }

        if (AgeS == AirArrivalS && Math.Abs(ClimbM) > ActivityManager.LeastClimbM)
        {
            _filter.ReclaimRecentAir();
        }

        if (AgeS == ClimbForgottenS)
        {
            _filter.ForgetClimb();
        }

        bool hasJustRidden = _rideS > 0 && AgeS is >= ElevatorModule.EarliestS and <= ElevatorModule.SettledS;
        if (hasJustRidden && !moment.HasBarometer && elevator.RiseM(_rideS, AgeS) is { } riseM)
        {
            BlendRide(riseM);
        }
    }

    /// <summary>After a gap in the recording.</summary>
    public void Skip(double skippedS, double heightSigmaM)
    {
        Enter(Regime.Level);
        _rideS = 0;
        _filter.Skip(skippedS, heightSigmaM);
    }

    private void LeaveRegime()
    {
        if (Regime.IsLevel())
        {
            _departureM = _filter.HeightM;
            (_rideS, _ratedMps, _rideCorrectionM, RideRiseM) = (0, 0, 0, null);
            _filter.ReclaimRecentAir();
        }
        else if (Regime.IsElevator())
        {
            _rideS += AgeS;
            if (Regime == Regime.ElevatorCruise && AgeS > RatedAfterS && _ratedMps == 0)
            {
                _ratedMps = CruiseSpeedMps;
            }
        }
    }

    /// <summary>
    /// The filter leans on a steady cruise and Song's module on the rest at each end, so their mean beats both.
    /// </summary>
    private void BlendRide(double riseM)
    {
        double filteredRiseM = ClimbM - _rideCorrectionM;
        double correctionM = (riseM - filteredRiseM) / 2;
        _filter.Raise(correctionM - _rideCorrectionM);
        (_rideCorrectionM, RideRiseM) = (correctionM, riseM);
    }
}
