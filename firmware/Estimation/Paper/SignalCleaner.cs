namespace Aed.Firmware.Estimation.Paper;

/// <summary>
/// The paper's cleaning in causal form: drop what lies beyond three sigma, take a median, then a moving average.
/// </summary>
internal sealed class SignalCleaner
{
    private const float OutlierSigmas = 3;
    private const float StatisticsS = 0.5f;

    private readonly float leastVariance;
    private readonly float longestOutlierS;
    private readonly float averageS;

    private float mean;
    private float variance;
    private float outlierS;
    private float previous;
    private float beforePrevious;
    private float average;

    /// <param name="leastSigma">Keeps a quiet spell from making every later change an outlier.</param>
    /// <param name="longestOutlierS">A departure that lasts longer is real, and is let through.</param>
    /// <param name="averageS">The time constant of the moving average.</param>
    public SignalCleaner(float leastSigma, float longestOutlierS, float averageS)
    {
        leastVariance = leastSigma * leastSigma;
        this.longestOutlierS = longestOutlierS;
        this.averageS = averageS;
    }

    public void Reset(float value)
    {
        mean = previous = beforePrevious = average = value;
        variance = outlierS = 0;
    }

    public float Add(float dtS, float value)
    {
        float deviation = value - mean;
        float square = deviation * deviation;
        float last = previous;
        outlierS = square > OutlierSigmas * OutlierSigmas * (variance + leastVariance) ? outlierS + dtS : 0;
        if (outlierS > 0 && outlierS <= longestOutlierS)
        {
            value = last;
        }
        else
        {
            float share = dtS / (dtS + StatisticsS);
            mean += share * deviation;
            variance += share * (square - variance);
        }

        float low = last < value ? last : value;
        float high = last < value ? value : last;
        float median = beforePrevious < low ? low : beforePrevious > high ? high : beforePrevious;
        beforePrevious = last;
        previous = value;
        return average += (median - average) * dtS / (dtS + averageS);
    }
}
