namespace Aed.Tracking.Motion;

internal enum StepDetection
{
    TwoThresholds,
    ZeroCrossing,
    PanTompkins,
}

internal interface IStepDetector
{
    /// <summary>Takes low-passed vertical acceleration without gravity. True once per step.</summary>
    bool Add(double timeS, double verticalMps2);
}

/// <summary>Zhang's first detector: every rise through zero. Tremor counts too, but its steps have next to no length.</summary>
internal sealed class ZeroCrossingDetector : IStepDetector
{
    private double _previousMps2;

    public bool Add(double timeS, double verticalMps2)
    {
        bool hasRisen = _previousMps2 < 0 && verticalMps2 >= 0;
        _previousMps2 = verticalMps2;
        return hasRisen;
    }
}

/// <summary>Zhang's second detector: a crest above one threshold, soon followed by a trough below another.</summary>
internal sealed class TwoThresholdDetector : IStepDetector
{
    private const double CrestMps2 = 0.5;
    private const double TroughMps2 = -0.4;
    private const double LongestFallS = 0.7;

    private double _crestTimeS = double.NegativeInfinity;

    public bool Add(double timeS, double verticalMps2)
    {
        if (verticalMps2 > CrestMps2)
        {
            _crestTimeS = timeS;
        }

        if (verticalMps2 > TroughMps2 || timeS - _crestTimeS > LongestFallS)
        {
            return false;
        }

        _crestTimeS = double.NegativeInfinity;
        return true;
    }
}

/// <summary>Jäger's detector: peaks of the squared rising slope, with a pause after each.</summary>
internal sealed class PanTompkinsDetector : IStepDetector
{
    /// <summary>The five-point derivative counts samples, so it runs at one rate whatever the recording's.</summary>
    private const double TickS = 0.02;
    private const double PauseS = 0.3;
    private const double Threshold = 0.6;

    private readonly double[] _recentMps2 = new double[5];
    private double _nextTickS = double.NegativeInfinity;
    private double _stepTimeS = double.NegativeInfinity;
    private double _previous;
    private double _beforePrevious;

    public bool Add(double timeS, double verticalMps2)
    {
        if (timeS < _nextTickS - TickS / 4)
        {
            return false;
        }

        _nextTickS = Math.Max(_nextTickS, timeS - TickS / 2) + TickS;
        Array.Copy(_recentMps2, 0, _recentMps2, 1, _recentMps2.Length - 1);
        _recentMps2[0] = verticalMps2;
        double slope = Math.Max(0, (2 * _recentMps2[0] + _recentMps2[1] - _recentMps2[3] - 2 * _recentMps2[4]) / 4);
        double squared = (1 + slope) * (1 + slope) - 1;
        bool isPeak = _previous > Threshold && _previous >= _beforePrevious && _previous > squared;
        (_beforePrevious, _previous) = (_previous, squared);
        if (!isPeak || timeS - _stepTimeS < PauseS)
        {
            return false;
        }

        _stepTimeS = timeS;
        return true;
    }
}
