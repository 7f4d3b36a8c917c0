using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>
/// The filter hides whatever it gets wrong in the air's offset. After each climb, this asks whether air could really have done
/// what was put down to it since the last calm.
/// </summary>
internal struct AirAudit
{
    /// <summary>The longest pulse of pressure, and the calm on the level after which the audit starts afresh.</summary>
    private const double PulseS = 8;

    /// <summary>A climb that the accelerometer felt for this long is real, whatever the air did.</summary>
    private const double RealClimbS = 3;

    /// <summary>Fans and pressurised stairs make 25 Pa or more. Less, beside a climb, is more likely half of a pulse.</summary>
    private const double LeastFanM = 2;

    /// <summary>Without a fan, the air usually changes by the first of these during a climb, and by the second at most.</summary>
    private const double UsualCreepM = 0.2, MostCreepM = 0.8;

    private double _calmS, _calmHeightM, _calmOffsetM, _lastOffsetM;

    // Since the last calm.
    private double _feltS, _unfeltS, _unfeltM, _gustsM;

    /// <returns>How much of the air's offset belongs to the height.</returns>
    public double Add(Regime regime, in VerticalFilter filter)
    {
        Tally(regime, filter);
        double owedM = regime.IsLevel() ? Settle(filter.HeightM - _calmHeightM, filter.AirOffsetM - _calmOffsetM) : 0;
        _lastOffsetM = filter.AirOffsetM - owedM;
        return owedM;
    }

    private void Tally(Regime regime, in VerticalFilter filter)
    {
        _gustsM += filter.IsPressureRejected ? filter.AirOffsetM - _lastOffsetM : 0;
        _calmS = regime.IsLevel() && !filter.IsPressureRejected ? _calmS + Moment.DurationS : 0;
        if (regime.IsUnfelt())
        {
            _unfeltS += Moment.DurationS;
            _unfeltM += filter.SpeedMps * Moment.DurationS;
        }
        else if (!regime.IsLevel())
        {
            _feltS += Moment.DurationS;
        }
        else if (_calmS > PulseS)
        {
            (_calmHeightM, _calmOffsetM) = (filter.HeightM, filter.AirOffsetM);
            _feltS = _unfeltS = _unfeltM = _gustsM = 0;
        }
    }

    /// <summary>
    /// A slammed door moves the pressure and lets it back. If one half was taken for a short climb, the two cancel.
    /// </summary>
    private double Settle(double climbM, double absorbedM)
    {
        bool isBrief = _unfeltS < PulseS;
        if (isBrief && _feltS < RealClimbS)
        {
            return climbM * absorbedM < 0 ? Math.MinMagnitude(absorbedM, -climbM) : 0;
        }

        if (isBrief && _unfeltM * absorbedM < 0 && Math.Abs(absorbedM) > ActivityManager.LeastClimbM)
        {
            double pulseM = Math.MinMagnitude(absorbedM, -_unfeltM);
            _unfeltM += pulseM;
            _gustsM -= _gustsM * pulseM > 0 ? Math.MinMagnitude(_gustsM, pulseM) : 0;
            return pulseM;
        }

        double creepM = absorbedM - (Math.Abs(_gustsM) > LeastFanM ? _gustsM : 0);
        return Math.Abs(creepM) > MostCreepM ? creepM - Math.CopySign(UsualCreepM, creepM) : 0;
    }
}
