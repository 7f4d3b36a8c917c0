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

    public readonly AirNoise Noise = new();
    public readonly TrendFollower Trend;

    private readonly JumpDetector jumps;
    private readonly HeightFilter filter;

    private bool hasOffset;
    private bool hasJumped;
    private bool skipsStep;
    private bool isFollowingJump;
    private float lastOffsetM, lastHeightM;
    private float rejectedS;
    private float takenM;
    private bool wasClimbing;

    // Jumps that were followed but may have been fans, and the reverse.
    private float followedJumpsM, doubtfulFansM;

    public PressureFusion(HeightFilter filter)
    {
        this.filter = filter;
        jumps = new JumpDetector(Noise);
        Trend = new TrendFollower(filter);
    }

    /// <summary>The height was moved by something that the barometer had no part in.</summary>
    public void Shift(float riseM) => lastOffsetM -= riseM;

    /// <summary>The next reading is not to be compared with the last, because a ride or a drop lies between.</summary>
    public void SkipStep()
    {
        skipsStep = true;
        Trend.End();
    }

    public void ForgetOffset() => hasOffset = false;

    public void ClearDoubt()
    {
        followedJumpsM = doubtfulFansM = DoubtM = 0;
        isFollowingJump = false;
        Trend.Forget();
    }

    /// <param name="heightM">Pressure height.</param>
    /// <param name="stepS">Since the last one.</param>
    /// <param name="mayBeRiding">The IMU felt something that may have been an elevator.</param>
    /// <param name="isBlind">A sensor was out, so nothing says that a jump was not a climb.</param>
    /// <param name="isClimbing">The wearer is on stairs, or has just left them.</param>
    public void Add(float heightM, float stepS, bool mayBeRiding, bool isBlind, bool isClimbing)
    {
        float offsetM = heightM - filter.HeightM;
        bool isComparable = hasOffset && (!skipsStep || isBlind);
        float stepM = isComparable ? offsetM - lastOffsetM : 0;
        jumps.Add(stepM, heightM - lastHeightM, isComparable ? stepS : 1, isClimbing && !isBlind);
        lastHeightM = heightM;
        lastOffsetM = offsetM;
        skipsStep = false;

        float beforeM = filter.HeightM;
        mayBeRiding &= !isClimbing;
        JudgeJump(isBlind || (mayBeRiding && jumps.FastS > LongestFanOnsetS));
        Trend.Add(UntakenStepM(isClimbing), jumps.StepS, Noise.Variance, isBlind);
        wasClimbing = isClimbing;
        if (!isClimbing && !Trend.IsFollowing)
        {
            Noise.AddLevelStep(jumps.GentleStepM, jumps.StepS);
        }

        if (!hasOffset || Trend.IsFollowing || isFollowingJump)
        {
            filter.Rebase(heightM, Noise.Variance);
            hasOffset = true;
            hasJumped = false;
            rejectedS = takenM = 0;
        }
        else
        {
            Observe(heightM, stepS, mayBeRiding, isClimbing);
            takenM = filter.HeightM - beforeM;
        }

        // What the filter has just taken as height must not hide a jump.
        Shift(filter.HeightM - beforeM);
        IsRejecting = rejectedS > 0;
        float doubtM = Numeric.Abs(followedJumpsM - doubtfulFansM + Trend.DisputedM(jumps.IsJumping ? 0 : jumps.HeldM));
        if (jumps.IsJumping && !isFollowingJump && (mayBeRiding || isBlind))
        {
            doubtM += Numeric.Abs(jumps.JumpM + jumps.HeldM) + LeastFollowedJumpM;
        }

        DoubtM = doubtM < LargestFanM ? doubtM : LargestFanM;
    }

    /// <summary>The gentle step, less what the filter took of it as height. On stairs it takes all, sooner or later.</summary>
    private float UntakenStepM(bool isClimbing)
    {
        float stepM = jumps.GentleStepM;
        if ((isClimbing || wasClimbing) && !Trend.IsFollowing)
        {
            return 0;
        }

        return stepM - (stepM > 0 ? Numeric.Clamp(takenM, 0, stepM) : Numeric.Clamp(takenM, stepM, 0));
    }

    private void Observe(float heightM, float stepS, bool mayBeRiding, bool isClimbing)
    {
        if (hasJumped && !jumps.IsJumping && Numeric.Abs(jumps.JumpM) > HeightFilter.LeastFanM)
        {
            bool isOver = filter.AbsorbJump(heightM, Noise.Variance);
            doubtfulFansM = isOver ? 0 : mayBeRiding ? doubtfulFansM + jumps.JumpM : doubtfulFansM;
            hasJumped = false;
            rejectedS = 0;
            return;
        }

        hasJumped = jumps.IsJumping;
        if (!jumps.IsJumping && (isClimbing || filter.IsPlausible(heightM, Noise.Variance)))
        {
            if (isClimbing)
            {
                filter.DoubtStrides(heightM, Noise.Variance);
            }

            filter.ObservePressure(heightM, Noise.Variance);
            rejectedS = 0;
            return;
        }

        if (jumps.IsJumping)
        {
            filter.UndoPressure();
        }

        rejectedS += stepS;
        if (!jumps.IsJumping && rejectedS > LongestRejectionS)
        {
            filter.Rebase(heightM, Noise.Variance);
            rejectedS = 0;
        }
    }

    private void JudgeJump(bool mayBeClimb)
    {
        if (jumps.SuddenStepM == 0 && !jumps.IsJumping)
        {
            isFollowingJump = false;
            return;
        }

        float riseM = jumps.SuddenStepM;
        if (!isFollowingJump && Numeric.Abs(jumps.JumpM) > (mayBeClimb ? LeastFollowedJumpM : LargestFanM))
        {
            isFollowingJump = true;
            riseM = jumps.JumpM;
        }

        if (isFollowingJump)
        {
            filter.TakeFromOffset(riseM, JumpStepSigmaM * JumpStepSigmaM);
            followedJumpsM += riseM;
        }
    }
}
