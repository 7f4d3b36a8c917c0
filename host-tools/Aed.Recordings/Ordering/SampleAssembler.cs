using System.Numerics;
using Aed.Common;

namespace Aed.Recordings.Ordering;

/// <summary>
/// Makes one sample of each acceleration reading and whatever the other sensors read since the one before.
/// Without acceleration, each pressure reading is a sample.
/// </summary>
internal sealed class SampleAssembler(string name, ImportNotes notes)
{
    /// <summary>How long a reading waits for an acceleration, and how long an angular rate stays valid.</summary>
    private const double HoldS = 0.25;
    private const int MinRepeatsForCoarseClock = 50;

    private double _openS = double.NaN;
    private Vector3? _accelerationMps2;
    private Vector3? _fieldUt;
    private double _fieldS;
    private double? _pressurePa;
    private Vector3 _rateSumRadps;
    private int _rateCount;
    private Vector3? _lastRateRadps;
    private double _lastRateS = double.NegativeInfinity;
    private double _lastAccelerationS = double.NegativeInfinity;
    private long _samples;
    private long _repeats;

    /// <summary>Gives the sample, if there is one, that is complete now that time has moved on.</summary>
    public bool TryClose(double nowS, out Sample sample)
    {
        // Pressure waits for the next acceleration, but not through a gap: it would then pass for a later height.
        bool isPressureAlone = _pressurePa is not null && nowS - _lastAccelerationS > HoldS;
        if (nowS == _openS || (_accelerationMps2 is null && !isPressureAlone))
        {
            sample = default;
            return false;
        }

        sample = new Sample(_openS, _accelerationMps2, Rate(), _openS - _fieldS <= HoldS ? _fieldUt : null, _pressurePa);
        _lastAccelerationS = _accelerationMps2 is null ? _lastAccelerationS : _openS;
        (_accelerationMps2, _fieldUt, _pressurePa, _rateCount) = (null, null, null, 0);
        _samples++;
        return true;
    }

    /// <summary>Readings come in time order.</summary>
    public void Add(in Sample reading)
    {
        _openS = reading.TimeS;
        _pressurePa = reading.PressurePa ?? _pressurePa;
        if (reading.AccelerationMps2 is not null && _accelerationMps2 is not null)
        {
            CountRepeat(isCopy: reading.AccelerationMps2 == _accelerationMps2);
            return;
        }

        _accelerationMps2 ??= reading.AccelerationMps2;
        if (reading.MagneticFieldUt is not null)
        {
            (_fieldUt, _fieldS) = (reading.MagneticFieldUt, reading.TimeS);
        }

        if (reading.AngularRateRadps is { } rateRadps)
        {
            bool isFirst = _rateCount == 0 || reading.TimeS - _lastAccelerationS > HoldS;
            (_rateSumRadps, _rateCount) = isFirst ? (rateRadps, 1) : (_rateSumRadps + rateRadps, _rateCount + 1);
            (_lastRateRadps, _lastRateS) = (rateRadps, reading.TimeS);
        }
    }

    /// <summary>The mean keeps the whole turn when the gyroscope runs faster than the accelerometer.</summary>
    private Vector3? Rate()
    {
        if (_openS - _lastRateS > HoldS)
        {
            return null;
        }

        return _rateCount > 1 ? _rateSumRadps / _rateCount : _lastRateRadps;
    }

    private void CountRepeat(bool isCopy)
    {
        notes.Count("A row that repeated the time before it was left out");
        if (!isCopy && ++_repeats > MinRepeatsForCoarseClock && _repeats > _samples)
        {
            throw new UserException(
                $"{name}: most rows share their time with another, so the clock is too coarse. "
                + "Give the sample rate with --rate HZ.");
        }
    }
}
