namespace Aed.Firmware.Estimation.Paper;

/// <summary>
/// The paper's cleaning in causal form: drop what lies beyond three sigma, take a median, then a moving average.
/// </summary>
internal sealed class SignalCleaner
{
    private const float OutlierSigmas = 3;
    private const float StatisticsS = 0.5f;

    private readonly float _leastVariance;
    private readonly float _longestOutlierS;
    private readonly float _averageS;

    private float _mean;
    private float _variance;
    private float _outlierS;
    private float _previous;
    private float _beforePrevious;
    private float _average;

    /// <param name="leastSigma">Keeps a quiet spell from making every later change an outlier.</param>
    /// <param name="longestOutlierS">A departure that lasts longer is real, and is let through.</param>
    /// <param name="averageS">The time constant of the moving average.</param>
    public SignalCleaner(float leastSigma, float longestOutlierS, float averageS)
    {
        _leastVariance = leastSigma * leastSigma;
        _longestOutlierS = longestOutlierS;
        _averageS = averageS;
    }

    public void Reset(float value)
    {
        _mean = _previous = _beforePrevious = _average = value;
        _variance = _outlierS = 0;
    }

    public float Add(float dtS, float value)
    {
        float deviation = value - _mean;
        float square = deviation * deviation;
        float last = _previous;
        _outlierS = square > OutlierSigmas * OutlierSigmas * (_variance + _leastVariance) ? _outlierS + dtS : 0;
        if (_outlierS > 0 && _outlierS <= _longestOutlierS)
        {
            value = last;
        }
        else
        {
            float share = dtS / (dtS + StatisticsS);
            _mean += share * deviation;
            _variance += share * (square - _variance);
        }

        float low = last < value ? last : value;
        float high = last < value ? value : last;
        float median = _beforePrevious < low ? low : _beforePrevious > high ? high : _beforePrevious;
        _beforePrevious = last;
        _previous = value;
        return _average += (median - _average) * dtS / (dtS + _averageS);
    }
}
