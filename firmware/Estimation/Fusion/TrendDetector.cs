namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Notices a height that keeps moving one way faster than weather could, by a cumulative sum with an allowance.
/// </summary>
internal sealed class TrendDetector
{
    /// <summary>One step adds no faster than this, so that it takes time as well as size to make a trend.</summary>
    private const float FastestMps = 0.2f;

    /// <summary>The whole change since the run began, or zero.</summary>
    public float ChangeM;

    public float DurationS;

    /// <summary>The last step began a new run.</summary>
    public bool HasBegun;

    /// <summary>From zero to one and beyond, where one is a trend.</summary>
    public float Progress;

    /// <summary>How long the run has gone without getting any further.</summary>
    public float StalledS;

    private readonly float allowanceMps;
    private readonly float thresholdM;
    private float sumM;
    private float furthestM, retreatM;
    private float sign = 1;

    public TrendDetector(float allowanceMps, float thresholdM)
    {
        this.allowanceMps = allowanceMps;
        this.thresholdM = thresholdM;
    }

    public void Add(float stepM, float stepS)
    {
        HasBegun = sumM == 0;
        if (HasBegun)
        {
            sign = stepM < 0 ? -1 : 1;
        }

        sumM += Numeric.Clamp(sign * stepM, -FastestMps * stepS, FastestMps * stepS) - allowanceMps * stepS;
        ChangeM += stepM;
        DurationS += stepS;
        StalledS = sumM > furthestM ? 0 : StalledS + stepS;
        retreatM = sumM > furthestM ? 0 : retreatM + stepM;
        furthestM = sumM > furthestM ? sumM : furthestM;

        // A run that came to nothing gives way to the opposite one that began at its furthest point.
        float oppositeM = Numeric.Clamp(-sign * retreatM, 0, FastestMps * StalledS) - allowanceMps * StalledS;
        if (oppositeM > sumM && furthestM < thresholdM)
        {
            sign = -sign;
            sumM = furthestM = oppositeM;
            ChangeM = retreatM;
            DurationS = StalledS;
            StalledS = retreatM = 0;
            HasBegun = true;
        }

        Progress = sumM / thresholdM;
        if (sumM <= 0)
        {
            Reset();
        }
    }

    public void Reset() => ChangeM = DurationS = Progress = StalledS = sumM = furthestM = retreatM = 0;
}
