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

    private readonly float[] _framesPa = new float[Capacity];
    private readonly float[] _sortedPa = new float[2 * FramesEachSide + 1];
    private int _newest;
    private bool _isThawing;
    private float _referencePa;
    private float _latestPa;
    private float _usualGapS;
    private float _unchangedS = LongestUnchangedS;

    public void CloseFrame(float frameS)
    {
        float pa = Count > 0 ? SumPa / Count : _latestPa;
        SumPa = Count = 0;

        // A mean of equal readings can differ in its last bit.
        const float ResolutionPa = 0.02f;
        if (pa - _latestPa > ResolutionPa || _latestPa - pa > ResolutionPa)
        {
            _usualGapS = _unchangedS;
            _unchangedS = 0;
            _latestPa = pa;
            IsStale = false;
            if (IsMissing)
            {
                Begin(pa);
            }
        }
        else
        {
            _unchangedS += frameS;
            IsMissing |= _unchangedS >= LongestUnchangedS;
            IsStale = _unchangedS > _usualGapS + OverdueS;
        }

        _framesPa[++_newest & Mask] = pa;
    }

    /// <summary>Above the first reading, around a frame shortly before the newest.</summary>
    public float HeightM(int framesAgo)
    {
        float[] sorted = _sortedPa;
        int count = 0;
        for (int age = framesAgo > FramesEachSide ? framesAgo - FramesEachSide : 0; age <= framesAgo + FramesEachSide; age++)
        {
            float pa = _framesPa[(_newest - age) & Mask];
            int place = count++;
            for (; place > 0 && sorted[place - 1] > pa; place--)
            {
                sorted[place] = sorted[place - 1];
            }

            sorted[place] = pa;
        }

        return Atmosphere.IndoorRiseM(_referencePa, sorted[count / 2]);
    }

    private void Begin(float pa)
    {
        // The first frame after a freeze is a mean of old readings and new.
        _isThawing = _referencePa != 0 && !_isThawing;
        IsMissing = _isThawing;
        _usualGapS = 1;
        _referencePa = _referencePa == 0 ? pa : _referencePa;
        for (int i = 0; i < Capacity; i++)
        {
            _framesPa[i] = pa;
        }
    }
}
