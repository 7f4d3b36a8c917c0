namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Decides what each pressure height means. One that agrees with the wearer's motion refines the filter. A jump is a fan or
/// a door, and goes to the offset. A steady trend is a climb that strides did not show, and is followed. Whatever could have
/// been either becomes doubt, which widens sigma until it reverses or the wearer is anchored.
/// </summary>
internal sealed class PressureFusion
{
    /// <summary>About 85 Pa: more than a stairwell's fans may build, or its doors would not open.</summary>
    private const float LargestFanM = 7;

    private const float LongestFanOnsetS = 3.3f;
    private const float LeastFollowedJumpM = 1, JumpStepSigmaM = 0.1f;
    private const float LongestRejectionS = 2.5f;

    /// <summary>The time for a trend that a jump hid to show.</summary>
    private const float AfterJumpS = 4;

    /// <summary>Long enough for a rejection that began with the first reading after a ride to end.</summary>
    private const float AfterRideS = 2 * LongestRejectionS;

    /// <summary>An escalator's rise during a jump, with the jump's tail that may be taken for it.</summary>
    private const float HiddenClimbM = 2;

    public bool IsRejecting;

    /// <summary>Pressure is jumping or trending, and it is too early to say why.</summary>
    public bool IsUnexplained;

    /// <summary>How far the height may be out, beyond what the filter knows.</summary>
    public float DoubtM;

    /// <summary>This much of the next step may be stairs that the IMU missed, unless the step is the size of a fan.</summary>
    public float UnseenRiseM;

    public readonly AirNoise Noise = new();
    public readonly TrendFollower Trend;

    private readonly JumpDetector _jumps;
    private readonly HeightFilter _filter;

    private bool _hasOffset;
    private bool _hasJumped;
    private bool _skipsStep;
    private bool _isFollowingJump;
    private float _lastOffsetM, _lastHeightM;
    private float _rejectedS;
    private float _sinceJumpS = AfterJumpS, _sinceSkipS = AfterRideS;
    private float _takenM;
    private bool _wasClimbing;

    // Jumps that were followed but may have been fans, and the reverse.
    private float _followedJumpsM, _doubtfulFansM;

    /// <summary>A jump came during a trend, and may have hidden part of it.</summary>
    private bool _hidClimb;

    public PressureFusion(HeightFilter filter)
    {
        _filter = filter;
        _jumps = new JumpDetector(Noise);
        Trend = new TrendFollower(filter);
    }

    /// <summary>The height was moved by something that the barometer had no part in.</summary>
    public void Shift(float riseM) => _lastOffsetM -= riseM;

    /// <summary>The next reading is not to be compared with the last, because a ride or a drop lies between.</summary>
    public void SkipStep()
    {
        _skipsStep = true;
        Trend.End();
    }

    public void ForgetOffset() => _hasOffset = false;

    public void ClearDoubt()
    {
        _followedJumpsM = _doubtfulFansM = DoubtM = 0;
        _isFollowingJump = _hidClimb = IsUnexplained = false;
        _sinceJumpS = AfterJumpS;
        Trend.Forget();
    }

    /// <param name="heightM">Pressure height.</param>
    /// <param name="stepS">Since the last one.</param>
    /// <param name="mayBeRiding">The IMU felt something that may have been an elevator.</param>
    /// <param name="isBlind">A sensor was out, so nothing says that a jump was not a climb.</param>
    /// <param name="isClimbing">The wearer is on stairs, or has just left them.</param>
    public void Add(float heightM, float stepS, bool mayBeRiding, bool isBlind, bool isClimbing)
    {
        float offsetM = heightM - _filter.HeightM;
        bool isComparable = _hasOffset && (!_skipsStep || isBlind);
        float stepM = isComparable ? offsetM - _lastOffsetM : 0;
        stepM -= Numeric.Abs(stepM) < HeightFilter.LeastFanM ? Numeric.Clamp(stepM, -UnseenRiseM, UnseenRiseM) : 0;
        UnseenRiseM = 0;
        _jumps.Add(stepM, heightM - _lastHeightM, isComparable ? stepS : 1, isClimbing && !isBlind);
        _lastHeightM = heightM;
        _lastOffsetM = offsetM;
        _sinceSkipS = _skipsStep ? 0 : _sinceSkipS + stepS;
        _skipsStep = false;

        float beforeM = _filter.HeightM;
        mayBeRiding &= !isClimbing;
        JudgeJump(isBlind || (mayBeRiding && _jumps.FastS > LongestFanOnsetS));
        Trend.Add(UntakenStepM(isClimbing), _jumps.StepS, Noise.Variance, isBlind);
        _wasClimbing = isClimbing;
        if (!isClimbing && !Trend.IsFollowing)
        {
            Noise.AddLevelStep(_jumps.GentleStepM, _jumps.StepS);
        }

        if (!_hasOffset || Trend.IsFollowing || _isFollowingJump)
        {
            _filter.Rebase(heightM, Noise.Variance);
            _hasOffset = true;
            _hasJumped = false;
            _rejectedS = _takenM = 0;
        }
        else
        {
            Observe(heightM, stepS, mayBeRiding, isClimbing);
            _takenM = _filter.HeightM - beforeM;
        }

        // What the filter has just taken as height must not hide a jump.
        Shift(_filter.HeightM - beforeM);
        IsRejecting = _rejectedS > 0;
        _sinceJumpS = _jumps.IsJumping ? 0 : _sinceJumpS + stepS;
        IsUnexplained = _sinceJumpS < AfterJumpS || (IsRejecting && _sinceSkipS < AfterRideS) || Trend.MayBeClimb;
        UpdateDoubt(mayBeRiding || isBlind);
    }

    /// <summary>A jump can undo a jump, and a trend a trend. One of each may be a fan and a climb, so those add up.</summary>
    private void UpdateDoubt(bool mayBeClimb)
    {
        _hidClimb |= _jumps.IsJumping && Trend.MayBeClimb;
        float doubtM = (_hidClimb ? HiddenClimbM : 0) + Numeric.Abs(_followedJumpsM - _doubtfulFansM)
            + Numeric.Abs(Trend.DisputedM(_jumps.IsJumping ? 0 : _jumps.HeldM));
        if (_jumps.IsJumping && !_isFollowingJump && mayBeClimb)
        {
            doubtM += Numeric.Abs(_jumps.JumpM + _jumps.HeldM) + LeastFollowedJumpM;
        }

        DoubtM = doubtM < LargestFanM ? doubtM : LargestFanM;
    }

    /// <summary>The gentle step, less what the filter took of it as height. On stairs it takes all, sooner or later.</summary>
    private float UntakenStepM(bool isClimbing)
    {
        float stepM = _jumps.GentleStepM;
        if ((isClimbing || _wasClimbing) && !Trend.IsFollowing)
        {
            return 0;
        }

        return stepM - (stepM > 0 ? Numeric.Clamp(_takenM, 0, stepM) : Numeric.Clamp(_takenM, stepM, 0));
    }

    private void Observe(float heightM, float stepS, bool mayBeRiding, bool isClimbing)
    {
        if (_hasJumped && !_jumps.IsJumping && WasFanSized(heightM))
        {
            bool isOver = _filter.AbsorbJump(heightM, Noise.Variance);
            _doubtfulFansM = isOver ? 0 : mayBeRiding ? _doubtfulFansM + _jumps.JumpM : _doubtfulFansM;
            _hasJumped = false;
            _rejectedS = 0;
            return;
        }

        _hasJumped = _jumps.IsJumping;
        if (!_jumps.IsJumping && (isClimbing || _filter.IsPlausible(heightM, Noise.Variance)))
        {
            if (isClimbing)
            {
                _filter.DoubtStrides(heightM, Noise.Variance);
            }

            _filter.ObservePressure(heightM, Noise.Variance);
            _rejectedS = 0;
            return;
        }

        if (_jumps.IsJumping)
        {
            _filter.UndoPressure();
        }

        _rejectedS += stepS;
        if (!_jumps.IsJumping && _rejectedS > LongestRejectionS)
        {
            EndRejection(heightM);
        }
    }

    /// <summary>A ride that pressure disputes by a fan's size had a fan start during it, or was measured wrongly.</summary>
    private void EndRejection(float heightM)
    {
        float surpriseM = _filter.SurpriseM(heightM);
        if (_sinceSkipS < AfterRideS && Numeric.Abs(surpriseM) > HeightFilter.LeastFanM)
        {
            _doubtfulFansM = _filter.AbsorbJump(heightM, Noise.Variance) ? 0 : _doubtfulFansM + surpriseM;
        }
        else
        {
            _filter.Rebase(heightM, Noise.Variance);
        }

        _rejectedS = 0;
    }

    /// <summary>The detector sees only the steep middle of a jump. The filter's surprise includes its ends.</summary>
    private bool WasFanSized(float heightM)
    {
        float surpriseM = _jumps.JumpM > 0 ? _filter.SurpriseM(heightM) : -_filter.SurpriseM(heightM);
        return Numeric.Abs(_jumps.JumpM) > HeightFilter.LeastFanM || surpriseM > HeightFilter.LeastFanM;
    }

    private void JudgeJump(bool mayBeClimb)
    {
        if (_jumps.SuddenStepM == 0 && !_jumps.IsJumping)
        {
            _isFollowingJump = false;
            return;
        }

        float riseM = _jumps.SuddenStepM;
        if (!_isFollowingJump && Numeric.Abs(_jumps.JumpM) > (mayBeClimb ? LeastFollowedJumpM : LargestFanM))
        {
            _isFollowingJump = true;
            riseM = _jumps.JumpM;
        }

        if (_isFollowingJump)
        {
            _filter.TakeFromOffset(riseM, JumpStepSigmaM * JumpStepSigmaM);
            _followedJumpsM += riseM;
        }
    }
}
