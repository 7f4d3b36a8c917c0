namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Follows a climb that strides do not show (a ramp, an escalator, a stretcher) by the steady trend that it leaves in the
/// pressure. Unless the wearer's motion bears it out, it could also have been a fan, and stays in doubt.
/// </summary>
internal sealed class TrendFollower
{
    private const float TrendAllowanceMps = 0.025f, TrendM = 1, TrendOverS = 7, TrendMovingS = 1.5f;
    private const float CreepAllowanceMps = 0.008f, CreepM = 1.5f, CreepOverS = 40;
    private const float SmoothingS = 1.2f;
    private const float FollowedSigmaM = 0.2f, FollowedShare = 0.03f;

    /// <summary>In gustier air than this, a trend must be larger to be believed.</summary>
    private const float CalmNoiseM = 0.11f;

    /// <summary>A trend this far along already counts in sigma.</summary>
    private const float WorryingProgress = 0.4f;

    // An escalator is boarded and left on foot, and climbs at 0.25 to 0.4 m/s.
    private const float BoardingS = 6, StandingS = 2, AlightingS = 3;
    private const float SlowestEscalatorMps = 0.14f, FastestEscalatorMps = 0.5f;

    /// <summary>A faster trend under level strides is more likely a fan building slowly. It is doubted, not followed.</summary>
    private const float FastestRampMps = 0.15f;

    /// <summary>Strides bear a trend out when they measured this share of it.</summary>
    private const float BorneOutShare = 0.3f;

    public bool IsFollowing;

    /// <summary>The rate of a trend that is being followed and still moving, or zero.</summary>
    public float ClimbMps;

    private readonly HeightFilter _filter;
    private readonly TrendDetector _trend = new(TrendAllowanceMps, TrendM);
    private readonly TrendDetector _creep = new(CreepAllowanceMps, CreepM);

    private float _unsmoothedM;

    /// <summary>The trend's progress before allowing for gusty air.</summary>
    private float _rawProgress;

    private float _followedM;
    private float _disputedM;
    private bool _isCreeping;
    private bool _isRefused;
    private float _stridesRiseM, _levelRiseM;
    private float _sinceStrideS = BoardingS;
    private float _stoodS;
    private bool _wasBoarded;

    public TrendFollower(HeightFilter filter) => _filter = filter;

    /// <summary>A climb is being followed, or one may be starting under a wearer who stands still.</summary>
    public bool MayBeClimb => IsFollowing
        ? _trend.StalledS < AlightingS
        : _sinceStrideS > StandingS && _rawProgress > WorryingProgress;

    /// <summary>The rise that a stride measured but was not credited with, and what level strides usually measure.</summary>
    public void AddLevelStride(float riseM, float usualRiseM)
    {
        _levelRiseM = _levelRiseM == 0 ? usualRiseM : _levelRiseM;
        _stridesRiseM += riseM - _levelRiseM;
        _sinceStrideS = 0;
    }

    /// <summary>Takes a gentle step in the pressure height that motion does not explain.</summary>
    public void Add(float rawStepM, float stepS, float noiseVariance, bool isBlind)
    {
        _unsmoothedM += rawStepM;
        float stepM = _unsmoothedM * stepS / (stepS + SmoothingS);
        _unsmoothedM -= stepM;
        _trend.Add(stepM, stepS);
        _rawProgress = _trend.Progress;
        _trend.Progress /= noiseVariance > CalmNoiseM * CalmNoiseM ? Numeric.Sqrt(noiseVariance) / CalmNoiseM : 1;
        if (_trend.HasBegun)
        {
            _stridesRiseM = _stoodS = _levelRiseM = 0;
            _wasBoarded = false;
        }

        _sinceStrideS += stepS;
        _wasBoarded |= !IsFollowing && _sinceStrideS < BoardingS;
        _stoodS = isBlind ? 0 : _sinceStrideS > StandingS ? _stoodS + stepS : _stoodS;
        if (IsFollowing)
        {
            _filter.TakeFromOffset(_isRefused ? 0 : stepM, 0);
            _followedM += stepM;
            bool isMoving = !_isRefused && _trend.StalledS < TrendMovingS && _trend.DurationS > 0;
            ClimbMps = isMoving ? _followedM / _trend.DurationS : 0;
            if (_trend.StalledS > TrendOverS || _trend.DurationS == 0)
            {
                End();
            }
        }
        else if (_trend.Progress >= (isBlind ? WorryingProgress : 1))
        {
            IsFollowing = true;
            _followedM = _trend.ChangeM;
            bool isSteep = Numeric.Abs(stepM) > FastestRampMps * stepS;
            _isRefused = isSteep && !isBlind && _sinceStrideS < StandingS && _stoodS == 0 && !IsBorneOut();
            _filter.TakeFromOffset(_isRefused ? 0 : _followedM, FollowedSigmaM * FollowedSigmaM);
            _creep.Reset();
            _isCreeping = false;
        }
        else
        {
            WatchCreep(stepM, stepS);
        }
    }

    /// <summary>How much lower the height would be if every close call had gone the other way.</summary>
    /// <param name="latestStepM">A step that has not been added yet.</param>
    public float DisputedM(float latestStepM)
    {
        if (IsFollowing)
        {
            return _disputedM + TrendDisputedM();
        }

        if (_trend.Progress > WorryingProgress)
        {
            return _disputedM - _trend.ChangeM - _unsmoothedM - latestStepM;
        }

        bool mayBeCreeping = !_isCreeping && _creep.Progress > WorryingProgress && _creep.StalledS < CreepOverS;
        return mayBeCreeping ? _disputedM - _creep.ChangeM : _disputedM;
    }

    public void End()
    {
        if (IsFollowing)
        {
            _disputedM += TrendDisputedM();
            _filter.TakeFromOffset(0, FollowedShare * FollowedShare * _followedM * _followedM);
        }

        IsFollowing = false;
        ClimbMps = _rawProgress = 0;
        _trend.Reset();
    }

    public void Forget()
    {
        IsFollowing = _isCreeping = false;
        _disputedM = ClimbMps = _rawProgress = 0;
        _trend.Reset();
        _creep.Reset();
    }

    /// <summary>A change too slow to follow safely, such as a ramp taken at a shuffle, is still too large to forget.</summary>
    private void WatchCreep(float stepM, float stepS)
    {
        _creep.Add(stepM, stepS);
        if (_isCreeping || _creep.Progress >= 1)
        {
            _disputedM -= _isCreeping ? stepM : _creep.ChangeM;
            _isCreeping = _creep.StalledS < CreepOverS && _creep.DurationS > 0;
            if (!_isCreeping)
            {
                _creep.Reset();
            }
        }
    }

    private float TrendDisputedM() => _isRefused ? -_followedM : IsBorneOut() ? 0 : _followedM;

    private bool IsBorneOut()
    {
        float sizeM = Numeric.Abs(_followedM);
        float movingS = _trend.DurationS - _trend.StalledS;
        bool wasLeft = _trend.StalledS < AlightingS || _sinceStrideS < _trend.StalledS + AlightingS;
        bool isEscalator = _wasBoarded && wasLeft && _stoodS > 0.5f * movingS
            && sizeM > SlowestEscalatorMps * movingS && sizeM < FastestEscalatorMps * movingS;
        return isEscalator || _stridesRiseM * _followedM > BorneOutShare * sizeM * sizeM;
    }
}
