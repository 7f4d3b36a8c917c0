using Aed.Common;

namespace Aed.Recordings;

/// <summary>Catches a header that states the wrong unit, and leaves out single readings that no sensor could give.</summary>
internal sealed class PlausibilityCheck(string name, ImportNotes notes)
{
    private const int ReadingsToJudge = 100;
    private const float MinTypicalAccelerationMps2 = 4;
    private const float MaxTypicalAccelerationMps2 = 40;
    private const float MaxAccelerationMps2 = 2000;
    private const float MaxRateRadps = 75;
    private const float MaxFieldUt = 10_000;
    private const double MinPressurePa = 30_000;
    private const double MaxPressurePa = 125_000;
    private const double MaxTimeS = 1e11;

    private readonly List<float> _firstAccelerationsMps2 = [];
    private int _impossibleRates;
    private int _impossiblePressures;
    private double _lastImpossiblePressurePa;
    private bool _hasSeenPressure;

    public IEnumerable<Entry> Filter(IEnumerable<Entry> entries)
    {
        foreach (var entry in entries)
        {
            if (Math.Abs(entry.TimeS) > MaxTimeS)
            {
                throw new UserException(
                    $"{name}: a time of {entry.TimeS:G4} s is thousands of years away. Check the time's unit.");
            }

            yield return entry.Observation is null ? new Entry(Check(entry.Sample)) : entry;
        }

        RequireGravity();
        RequirePlausiblePressure(minReadings: 2);
    }

    private Sample Check(Sample sample)
    {
        if (sample.AccelerationMps2?.Length() is { } accelerationMps2 && !IsPossibleAcceleration(accelerationMps2))
        {
            sample = sample with { AccelerationMps2 = null };
        }

        if (sample.AngularRateRadps?.Length() is { } rateRadps && !IsPossibleRate(rateRadps))
        {
            sample = sample with { AngularRateRadps = null };
        }

        if (sample.MagneticFieldUt?.Length() is { } fieldUt
            && !Keep(fieldUt <= MaxFieldUt, "An impossible magnetic field was left out"))
        {
            sample = sample with { MagneticFieldUt = null };
        }

        return sample.PressurePa is { } pressurePa && !IsPossiblePressure(pressurePa)
            ? sample with { PressurePa = null }
            : sample;
    }

    private bool IsPossibleAcceleration(float lengthMps2)
    {
        if (_firstAccelerationsMps2.Count < ReadingsToJudge && lengthMps2 > 0)
        {
            _firstAccelerationsMps2.Add(lengthMps2);
            if (_firstAccelerationsMps2.Count == ReadingsToJudge)
            {
                RequireGravity();
            }
        }

        return Keep(lengthMps2 <= MaxAccelerationMps2, "An impossible acceleration was left out");
    }

    private void RequireGravity()
    {
        if (_firstAccelerationsMps2.Count == 0)
        {
            return;
        }

        float medianMps2 = _firstAccelerationsMps2.Order().ElementAt(_firstAccelerationsMps2.Count / 2);
        if (medianMps2 is < MinTypicalAccelerationMps2 or > MaxTypicalAccelerationMps2)
        {
            throw new UserException(
                $"{name}: the acceleration is typically {medianMps2:G3} m/s², where gravity gives 9.8. "
                + "It is in another unit than stated (correct it with --column, as in ax=2:g), or it leaves out gravity.");
        }
    }

    private bool IsPossibleRate(float lengthRadps)
    {
        bool isPossible = Keep(lengthRadps <= MaxRateRadps, "An impossible angular rate was left out");
        _impossibleRates = isPossible ? 0 : _impossibleRates + 1;
        const int MaxImpossibleInARow = 5;
        return _impossibleRates <= MaxImpossibleInARow
            ? isPossible
            : throw new UserException(
                $"{name}: the angular rate stays near {lengthRadps:G3} rad/s, beyond any gyroscope. "
                + "If it is in degrees, say so with --column, as in gx=5:dps.");
    }

    private bool IsPossiblePressure(double pressurePa)
    {
        bool isPossible = Keep(pressurePa is >= MinPressurePa and <= MaxPressurePa, "An impossible pressure was left out");
        _hasSeenPressure |= isPossible;

        // Zero is what a barometer gives before it starts, whatever the unit.
        if (!isPossible && pressurePa != 0)
        {
            _impossiblePressures++;
            _lastImpossiblePressurePa = pressurePa;
            RequirePlausiblePressure(ReadingsToJudge);
        }

        return isPossible;
    }

    private void RequirePlausiblePressure(int minReadings)
    {
        if (!_hasSeenPressure && _impossiblePressures >= minReadings)
        {
            throw new UserException(
                $"{name}: the pressure reads {_lastImpossiblePressurePa:G6} Pa, where air gives about 100000. "
                + "It is in another unit than stated: correct it with --column, as in pressure=8:hpa.");
        }
    }

    private bool Keep(bool isPossible, string note)
    {
        if (!isPossible)
        {
            notes.Count(note);
        }

        return isPossible;
    }
}
