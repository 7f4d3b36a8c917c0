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
    private const int MaxImpossibleRatesInARow = 5;

    /// <summary>A sprinter's shank averages less. A walk in degrees a second averages more.</summary>
    private const float MaxMeanRateRadps = 15, MeanRateReadings = 500;

    private const float MaxFieldUt = 10_000;
    private const double MinPressurePa = 30_000;
    private const double MaxPressurePa = 125_000;
    private const double MaxTimeS = 1e11;

    /// <summary>A time in the wrong unit is out a thousandfold, which puts any motion sensor's period beyond these.</summary>
    private const double MinPeriodS = 1e-4, MaxPeriodS = 1.5;

    private readonly List<float> _firstAccelerationsMps2 = [];
    private double _firstAccelerationS, _lastJudgedS;
    private int _impossibleRates;
    private float _meanRateRadps;
    private int _impossiblePressures;
    private double _lastImpossiblePressurePa;
    private bool _hasSeenPressure;

    /// <summary>Takes what is impossible out of a reading.</summary>
    public void Mend(ref Sample sample)
    {
        if (Math.Abs(sample.TimeS) > MaxTimeS)
        {
            throw ImpossibleTime(sample.TimeS);
        }

        if (sample.AccelerationMps2 is { } accelerationMps2 && !IsPossibleAcceleration(sample.TimeS, accelerationMps2.Length()))
        {
            notes.Count("An impossible acceleration was left out");
            sample = sample with { AccelerationMps2 = null };
        }

        if (sample.AngularRateRadps is { } rateRadps && !IsPossibleRate(rateRadps.Length()))
        {
            notes.Count("An impossible angular rate was left out");
            sample = sample with { AngularRateRadps = null };
        }

        if (sample.MagneticFieldUt is { } fieldUt && fieldUt.Length() is not <= MaxFieldUt)
        {
            notes.Count("An impossible magnetic field was left out");
            sample = sample with { MagneticFieldUt = null };
        }

        if (sample.PressurePa is { } pressurePa && !IsPossiblePressure(pressurePa))
        {
            notes.Count("An impossible pressure was left out");
            sample = sample with { PressurePa = null };
        }
    }

    /// <summary>Judges a recording that was too short to be judged on the way.</summary>
    public void Finish()
    {
        JudgeAccelerations();
        RequirePlausiblePressure(minReadings: 2);
    }

    private UserException ImpossibleTime(double timeS) =>
        new($"{name}: a time of {timeS:G4} s is thousands of years away. Check the time's unit.");

    private bool IsPossibleAcceleration(double timeS, float lengthMps2)
    {
        if (_firstAccelerationsMps2.Count < ReadingsToJudge && lengthMps2 > 0)
        {
            _firstAccelerationS = _firstAccelerationsMps2.Count == 0 ? timeS : _firstAccelerationS;
            _lastJudgedS = timeS;
            _firstAccelerationsMps2.Add(lengthMps2);
            if (_firstAccelerationsMps2.Count == ReadingsToJudge)
            {
                JudgeAccelerations();
            }
        }

        return lengthMps2 <= MaxAccelerationMps2;
    }

    private void JudgeAccelerations()
    {
        if (_firstAccelerationsMps2.Count == 0)
        {
            return;
        }

        _firstAccelerationsMps2.Sort();
        float medianMps2 = _firstAccelerationsMps2[_firstAccelerationsMps2.Count / 2];
        if (medianMps2 is < MinTypicalAccelerationMps2 or > MaxTypicalAccelerationMps2)
        {
            throw new UserException(
                $"{name}: the acceleration is typically {medianMps2:G3} m/s², where gravity gives 9.8. "
                + "It is in another unit than stated (correct it with --column, as in ax=2:g), or it leaves out gravity.");
        }

        double periodS = (_lastJudgedS - _firstAccelerationS) / (_firstAccelerationsMps2.Count - 1);
        if (periodS is (> 0 and < MinPeriodS) or > MaxPeriodS)
        {
            notes.Once(
                $"The first accelerations are {periodS:G3} s apart. "
                + "If the time is in another unit than stated, correct it with --column, as in time=1:ms.");
        }
    }

    private bool IsPossibleRate(float lengthRadps)
    {
        if (lengthRadps is not <= MaxRateRadps)
        {
            return ++_impossibleRates <= MaxImpossibleRatesInARow ? false : throw ImpossibleRates(lengthRadps);
        }

        _impossibleRates = 0;
        _meanRateRadps += (lengthRadps - _meanRateRadps) / MeanRateReadings;
        if (_meanRateRadps > MaxMeanRateRadps)
        {
            notes.Once("The angular rate is higher than a body's. If it is in degrees, say so with --column, as in gx=5:dps.");
        }

        return true;
    }

    private UserException ImpossibleRates(float lengthRadps) => new(
        $"{name}: the angular rate stays near {lengthRadps:G3} rad/s, beyond any gyroscope. "
        + "If it is in degrees, say so with --column, as in gx=5:dps.");

    private bool IsPossiblePressure(double pressurePa)
    {
        bool isPossible = pressurePa is >= MinPressurePa and <= MaxPressurePa;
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
}
