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
    private double? _pressurePa;
    private Vector3 _rateSumRadps;
    private int _rateCount;
    private Vector3? _lastRateRadps;
    private double _lastRateS = double.NegativeInfinity;
    private double _lastAccelerationS = double.NegativeInfinity;
    private long _samples;
    private long _repeats;

    public static IEnumerable<Entry> Assemble(IEnumerable<Entry> sorted, string name, ImportNotes notes)
    {
        var assembler = new SampleAssembler(name, notes);
        foreach (var entry in sorted)
        {
            if (entry.TimeS != assembler._openS && assembler.Close() is { } sample)
            {
                yield return new Entry(sample);
            }

            assembler.Add(entry.Sample);
            if (entry.Observation is not null)
            {
                yield return entry;
            }
        }

        if (assembler.Close() is { } last)
        {
            yield return new Entry(last);
        }
    }

    private void Add(in Sample reading)
    {
        _openS = reading.TimeS;
        if (reading.AccelerationMps2 is not null && _accelerationMps2 is not null)
        {
            CountRepeat(isCopy: reading.AccelerationMps2 == _accelerationMps2);
            return;
        }

        _accelerationMps2 ??= reading.AccelerationMps2;
        _fieldUt = reading.MagneticFieldUt ?? _fieldUt;
        _pressurePa = reading.PressurePa ?? _pressurePa;
        if (reading.AngularRateRadps is { } rateRadps)
        {
            _rateSumRadps += rateRadps;
            _rateCount++;
            _lastRateRadps = rateRadps;
            _lastRateS = reading.TimeS;
        }
    }

    private void CountRepeat(bool isCopy)
    {
        notes.Count("A row that repeated the time before it was left out");
        if (!isCopy && ++_repeats > MinRepeatsForCoarseClock && _repeats > _samples)
        {
            throw new UserException(
                $"{name}: most rows share their time with another, so the clock is too coarse. Give the sample rate with --rate HZ.");
        }
    }

    private Sample? Close()
    {
        bool isPressureAlone = _pressurePa is not null && _openS - _lastAccelerationS > HoldS;
        if (_accelerationMps2 is null && !isPressureAlone)
        {
            return null;
        }

        // The mean keeps the whole turn when the gyroscope runs faster than the accelerometer.
        var rateRadps = _rateCount > 0 ? _rateSumRadps / _rateCount : _openS - _lastRateS <= HoldS ? _lastRateRadps : null;
        var sample = new Sample(_openS, _accelerationMps2, rateRadps, _fieldUt, _pressurePa);
        _lastAccelerationS = _accelerationMps2 is null ? _lastAccelerationS : _openS;
        (_accelerationMps2, _fieldUt, _pressurePa, _rateSumRadps, _rateCount) = (null, null, null, Vector3.Zero, 0);
        _samples++;
        return sample;
    }
}
