namespace Aed.Firmware.Estimation.Paper;

/// <summary>Cleaned height from pressure, and the part of it that is drift.</summary>
internal sealed class BarometricHeight
{
    private const float LongestSilenceS = 3;

    /// <summary>The atmosphere is taken as straight over this range, which spares each sample the full formula.</summary>
    private const float StraightPa = 50;

    private const float TrendBlockS = 5;

    /// <summary>Less than this from block to block is drift; the gentlest ramp gives twice as much.</summary>
    private const float MostDriftPerBlockM = 0.15f;

    private const int CalmBlocksAroundDrift = 3;

    public bool IsPresent;

    /// <summary>The height is steady enough that its change is being taken for drift.</summary>
    public bool IsDetrending;

    public float HeightM;

    /// <summary>Subtract it from the height to detrend.</summary>
    public float DriftM;

    private readonly SignalCleaner cleaner = new(leastSigma: 0.15f, longestOutlierS: 0.25f, averageS: 0.03f);
    private float referencePa;
    private float basePa, baseM, metresPerPa;
    private float rawM;
    private float silentS;
    private float blockS, blockSum;
    private float lastMeanM, lastChangeM;
    private int calmBlocks;

    public void Reset()
    {
        IsPresent = IsDetrending = false;
        referencePa = basePa = HeightM = DriftM = 0;
        silentS = LongestSilenceS;
        blockS = blockSum = lastMeanM = lastChangeM = 0;
        calmBlocks = 0;
        cleaner.Reset(0);
    }

    public void AddPressure(float pa)
    {
        float fallPa = basePa - pa;
        if (fallPa > StraightPa || fallPa < -StraightPa)
        {
            referencePa = referencePa == 0 ? pa : referencePa;
            basePa = pa;
            baseM = Atmosphere.RiseM(referencePa, pa);
            metresPerPa = Atmosphere.RiseM(pa + StraightPa, pa - StraightPa) / (2 * StraightPa);
            fallPa = 0;
        }

        rawM = baseM + fallPa * metresPerPa;
        silentS = 0;
    }

    /// <summary>The last pressure is held between readings, so any barometer rate will do.</summary>
    public void Advance(float dtS)
    {
        IsPresent = (silentS += dtS) < LongestSilenceS;
        if (!IsPresent)
        {
            return;
        }

        HeightM = cleaner.Add(dtS, rawM);
        blockSum += HeightM * dtS;
        if ((blockS += dtS) >= TrendBlockS)
        {
            CloseBlock();
        }
    }

    /// <summary>A small change is drift only between two other small ones; otherwise it may be the edge of a climb.</summary>
    private void CloseBlock()
    {
        float meanM = blockSum / blockS;
        float changeM = meanM - lastMeanM;
        calmBlocks = Numeric.Abs(changeM) < MostDriftPerBlockM ? calmBlocks + 1 : 0;
        IsDetrending = calmBlocks >= CalmBlocksAroundDrift;
        DriftM += IsDetrending ? lastChangeM : 0;
        lastMeanM = meanM;
        lastChangeM = changeM;
        blockS = blockSum = 0;
    }
}
