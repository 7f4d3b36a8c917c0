using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>
/// The filter hides whatever it gets wrong in the air's offset. After each climb, this asks whether air could really have done
/// what was put down to it since the last calm.
/// </summary>
internal struct AirAudit
{
    /// <summary>The longest pulse of pressure, and the calm on the level that closes the books.</summary>
    private const double PulseS = 8;

    /// <summary>A climb that the accelerometer felt for this long is real, whatever the air did.</summary>
    private const double RealClimbS = 3;

    /// <summary>Gusts apart, the air changes by no more than this during one climb.</summary>
    private const double MostCreepM = 0.8;

    private double _calmS, _feltS, _unfeltS;
    private double _calmHeightM, _calmOffsetM, _lastOffsetM, _gustsM;

    /// <returns>How much of the air's offset belongs to the height.</returns>
    public double Add(Regime regime, in VerticalFilter filter)
    {
        _gustsM += filter.IsPressureRejected ? filter.AirOffsetM - _lastOffsetM : 0;
        _calmS = regime.IsLevel() && !filter.IsPressureRejected ? _calmS + Moment.DurationS : 0;
        _unfeltS += regime.IsUnfelt() ? Moment.DurationS : 0;
        _feltS += regime.IsUnfelt() || regime.IsLevel() ? 0 : Moment.DurationS;
        if (_calmS > PulseS)
        {
            (_calmHeightM, _calmOffsetM, _feltS, _unfeltS, _gustsM) = (filter.HeightM, filter.AirOffsetM, 0, 0, 0);
        }

        double owedM = regime.IsLevel() ? Owed(filter.HeightM - _calmHeightM, filter.AirOffsetM - _calmOffsetM) : 0;
        _lastOffsetM = filter.AirOffsetM - owedM;
        return owedM;
    }

    private readonly double Owed(double climbM, double absorbedM)
    {
        // A slammed door moves the pressure and lets it back. If one half was taken for a short climb, the two cancel.
        if (_feltS < RealClimbS && _unfeltS < PulseS)
        {
            return climbM * absorbedM < 0 ? Math.MinMagnitude(absorbedM, -climbM) : 0;
        }

        double creepM = absorbedM - _gustsM;
        return creepM - Math.Clamp(creepM, -MostCreepM, MostCreepM);
    }
}
