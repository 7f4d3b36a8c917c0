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

    private readonly float _allowanceMps;
    private readonly float _thresholdM;
    private float _sumM;
    private float _furthestM, _retreatM;
    private float _sign = 1;

    public TrendDetector(float allowanceMps, float thresholdM)
    {
        _allowanceMps = allowanceMps;
        _thresholdM = thresholdM;
    }

    public void Add(float stepM, float stepS)
    {
        HasBegun = _sumM == 0;
        if (HasBegun)
        {
            _sign = stepM < 0 ? -1 : 1;
        }

        _sumM += Numeric.Clamp(_sign * stepM, -FastestMps * stepS, FastestMps * stepS) - _allowanceMps * stepS;
        ChangeM += stepM;
        DurationS += stepS;
        StalledS = _sumM > _furthestM ? 0 : StalledS + stepS;
        _retreatM = _sumM > _furthestM ? 0 : _retreatM + stepM;
        _furthestM = _sumM > _furthestM ? _sumM : _furthestM;

        // A run that came to nothing gives way to the opposite one that began at its furthest point.
        float oppositeM = Numeric.Clamp(-_sign * _retreatM, 0, FastestMps * StalledS) - _allowanceMps * StalledS;
        if (oppositeM > _sumM && _furthestM < _thresholdM)
        {
            _sign = -_sign;
            _sumM = _furthestM = oppositeM;
            ChangeM = _retreatM;
            DurationS = StalledS;
            StalledS = _retreatM = 0;
            HasBegun = true;
        }

        Progress = _sumM / _thresholdM;
        if (_sumM <= 0)
        {
            Reset();
        }
    }

    public void Reset() => ChangeM = DurationS = Progress = StalledS = _sumM = _furthestM = _retreatM = 0;
}
