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

    public bool IsRejecting;

    /// <summary>How far the height may be out, beyond what the filter knows.</summary>
    public float DoubtM;

    /// <summary>This much of the next step may be stairs that the IMU missed, so it is no sign of a jump.</summary>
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
    private float _takenM;
    private bool _wasClimbing;

    // Jumps that were followed but may have been fans, and the reverse.
    private float _followedJumpsM, _doubtfulFansM;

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
        _isFollowingJump = false;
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
        stepM -= Numeric.Clamp(stepM, -UnseenRiseM, UnseenRiseM);
        UnseenRiseM = 0;
        _jumps.Add(stepM, heightM - _lastHeightM, isComparable ? stepS : 1, isClimbing && !isBlind);
        _lastHeightM = heightM;
        _lastOffsetM = offsetM;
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
        float doubtM = Numeric.Abs(_followedJumpsM - _doubtfulFansM + Trend.DisputedM(_jumps.IsJumping ? 0 : _jumps.HeldM));
        if (_jumps.IsJumping && !_isFollowingJump && (mayBeRiding || isBlind))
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
        if (_hasJumped && !_jumps.IsJumping && Numeric.Abs(_jumps.JumpM) > HeightFilter.LeastFanM)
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
            _filter.Rebase(heightM, Noise.Variance);
            _rejectedS = 0;
        }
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
