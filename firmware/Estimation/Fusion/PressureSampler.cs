namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Turns barometer readings into one height for each stance. A median around mid-stance leaves out the airflow of the swing,
/// the lift of the leg, and spikes.
/// </summary>
internal sealed class PressureSampler
{
    private const int Capacity = 16;
    private const int Mask = Capacity - 1;
    private const int FramesEachSide = 4;

    /// <summary>A live barometer is noisy, so one that is silent or repeats itself for this long has failed.</summary>
    private const float LongestUnchangedS = 3, OverdueS = 0.3f;

    public bool IsMissing = true;

    /// <summary>A reading is overdue, though the barometer is not given up yet.</summary>
    public bool IsStale;

    /// <summary>Readings since the last frame. The estimator adds to these itself, which saves a call for every sample.</summary>
    public float SumPa;

    public int Count;

    private readonly float[] framesPa = new float[Capacity];
    private readonly float[] sortedPa = new float[2 * FramesEachSide + 1];
    private int newest;
    private bool isThawing;
    private float referencePa;
    private float latestPa;
    private float usualGapS;
    private float unchangedS = LongestUnchangedS;

    public void CloseFrame(float frameS)
    {
        float pa = Count > 0 ? SumPa / Count : latestPa;
        SumPa = Count = 0;

        // A mean of equal readings can differ in its last bit.
        const float ResolutionPa = 0.02f;
        if (pa - latestPa > ResolutionPa || latestPa - pa > ResolutionPa)
        {
            usualGapS = unchangedS;
            unchangedS = 0;
            latestPa = pa;
            IsStale = false;
            if (IsMissing)
            {
                Begin(pa);
            }
        }
        else
        {
            unchangedS += frameS;
            IsMissing |= unchangedS >= LongestUnchangedS;
            IsStale = unchangedS > usualGapS + OverdueS;
        }

        framesPa[++newest & Mask] = pa;
    }

    /// <summary>Above the first reading, around a frame shortly before the newest.</summary>
    public float HeightM(int framesAgo)
    {
        float[] sorted = sortedPa;
        int count = 0;
        for (int age = framesAgo > FramesEachSide ? framesAgo - FramesEachSide : 0; age <= framesAgo + FramesEachSide; age++)
        {
            float pa = framesPa[(newest - age) & Mask];
            int place = count++;
            for (; place > 0 && sorted[place - 1] > pa; place--)
            {
                sorted[place] = sorted[place - 1];
            }

            sorted[place] = pa;
        }

        return Atmosphere.IndoorRiseM(referencePa, sorted[count / 2]);
    }

    private void Begin(float pa)
    {
        // The first frame after a freeze is a mean of old readings and new.
        isThawing = referencePa != 0 && !isThawing;
        IsMissing = isThawing;
        usualGapS = 1;
        referencePa = referencePa == 0 ? pa : referencePa;
        for (int i = 0; i < Capacity; i++)
        {
            framesPa[i] = pa;
        }
    }
}
