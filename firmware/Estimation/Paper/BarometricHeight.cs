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

    private readonly SignalCleaner _cleaner = new(leastSigma: 0.15f, longestOutlierS: 0.25f, averageS: 0.03f);
    private float _referencePa;
    private float _basePa, _baseM, _metresPerPa;
    private float _rawM;
    private float _silentS;
    private float _blockS, _blockSum;
    private float _lastMeanM, _lastChangeM;
    private int _calmBlocks;

    public void Reset()
    {
        IsPresent = IsDetrending = false;
        _referencePa = _basePa = HeightM = DriftM = 0;
        _silentS = LongestSilenceS;
        _blockS = _blockSum = _lastMeanM = _lastChangeM = 0;
        _calmBlocks = 0;
        _cleaner.Reset(0);
    }

    public void AddPressure(float pa)
    {
        float fallPa = _basePa - pa;
        if (fallPa > StraightPa || fallPa < -StraightPa)
        {
            _referencePa = _referencePa == 0 ? pa : _referencePa;
            _basePa = pa;
            _baseM = Atmosphere.RiseM(_referencePa, pa);
            _metresPerPa = Atmosphere.RiseM(pa + StraightPa, pa - StraightPa) / (2 * StraightPa);
            fallPa = 0;
        }

        _rawM = _baseM + fallPa * _metresPerPa;
        _silentS = 0;
    }

    /// <summary>The last pressure is held between readings, so any barometer rate will do.</summary>
    public void Advance(float dtS)
    {
        IsPresent = (_silentS += dtS) < LongestSilenceS;
        if (!IsPresent)
        {
            return;
        }

        HeightM = _cleaner.Add(dtS, _rawM);
        _blockSum += HeightM * dtS;
        if ((_blockS += dtS) >= TrendBlockS)
        {
            CloseBlock();
        }
    }

    /// <summary>A small change is drift only between two other small ones; otherwise it may be the edge of a climb.</summary>
    private void CloseBlock()
    {
        float meanM = _blockSum / _blockS;
        float changeM = meanM - _lastMeanM;
        _calmBlocks = Numeric.Abs(changeM) < MostDriftPerBlockM ? _calmBlocks + 1 : 0;
        IsDetrending = _calmBlocks >= CalmBlocksAroundDrift;
        DriftM += IsDetrending ? _lastChangeM : 0;
        _lastMeanM = meanM;
        _lastChangeM = changeM;
        _blockS = _blockSum = 0;
    }
}
