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
    private const float TrendAllowanceMps = 0.025f, TrendM = 1;
    private const float CreepAllowanceMps = 0.008f, CreepM = 1.5f;

    /// <summary>In gustier air than this, a trend must be larger to be believed.</summary>
    private const float CalmNoiseM = 0.18f;

    private const float SmoothingS = 1.2f;
    private const float TrendOverS = 7, CreepOverS = 40, TrendMovingS = 1.5f;
    private const float FollowedSigmaM = 0.2f, FollowedShare = 0.03f;
    private const float LongestRejectionS = 2.5f;

    /// <summary>A trend this far along already counts in sigma.</summary>
    private const float WorryingProgress = 0.4f;

    // An escalator is boarded on foot, and climbs at 0.25 to 0.4 m/s.
    private const float BoardingS = 6, StandingS = 2, SlowestEscalatorMps = 0.14f, FastestEscalatorMps = 0.5f;

    /// <summary>Strides bear a trend out when they measured this share of it.</summary>
    private const float BorneOutShare = 0.3f;

    public bool IsRejecting;
    public bool IsFollowing;

    /// <summary>The rate of a trend that is being followed and still moving, or zero.</summary>
    public float ClimbMps;

    /// <summary>How far the height may be out, beyond what the filter knows.</summary>
    public float DoubtM;

    public readonly JumpDetector Jumps = new();

    private readonly HeightFilter filter;
    private readonly TrendDetector trend = new(TrendAllowanceMps, TrendM);
    private readonly TrendDetector creep = new(CreepAllowanceMps, CreepM);

    private bool hasOffset;
    private bool hasJumped;
    private bool skipsStep;
    private float lastOffsetM;
    private float unsmoothedM;
    private float lastHeightM;
    private float disputedJumpM;
    private float rejectedS;
    private bool isFollowingJump;
    private bool isCreeping;
    private float followedM;
    private float trendStridesM, levelRiseM;
    private float sinceStrideS = BoardingS;
    private float stoodS;
    private bool wasBoarded;

    /// <summary>Signed: the height would be this much lower if every close call had gone the other way.</summary>
    private float disputedM;

    public PressureFusion(HeightFilter filter) => this.filter = filter;

    /// <summary>The rise that a stride measured but was not credited with, and what level strides usually measure.</summary>
    public void AddLevelStride(float riseM, float usualRiseM)
    {
        levelRiseM = levelRiseM == 0 ? usualRiseM : levelRiseM;
        trendStridesM += riseM - levelRiseM;
        sinceStrideS = 0;
    }

    /// <summary>The height was moved by something that the barometer had no part in.</summary>
    public void Shift(float riseM) => lastOffsetM -= riseM;

    /// <summary>The next reading is not to be compared with the last, because a ride or a drop lies between.</summary>
    public void SkipStep()
    {
        skipsStep = true;
        EndTrend();
    }

    public void ForgetOffset() => hasOffset = false;

    public void ClearDoubt()
    {
        disputedM = disputedJumpM = DoubtM = followedM = ClimbMps = 0;
        IsFollowing = isFollowingJump = isCreeping = false;
        trend.Reset();
        creep.Reset();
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
        Jumps.Add(isComparable ? offsetM - lastOffsetM : 0, heightM - lastHeightM, isComparable ? stepS : 1, isClimbing);
        lastHeightM = heightM;
        lastOffsetM = offsetM;
        skipsStep = false;
        sinceStrideS += stepS;
        stoodS = isBlind ? 0 : stoodS;

        mayBeRiding &= !isClimbing;
        JudgeJump(isBlind || (mayBeRiding && Jumps.FastS > LongestFanOnsetS));
        JudgeTrend(isClimbing);
        if (!isClimbing && !IsFollowing)
        {
            Jumps.MeasureWander();
        }

        float beforeM = filter.HeightM;
        if (!hasOffset || IsFollowing || isFollowingJump)
        {
            filter.Rebase(heightM, Jumps.NoiseVariance);
            hasOffset = true;
            hasJumped = false;
            rejectedS = 0;
        }
        else
        {
            Observe(heightM, stepS, mayBeRiding, isClimbing);
        }

        // What the filter has just taken as height must not hide a jump.
        Shift(filter.HeightM - beforeM);
        IsRejecting = rejectedS > 0;
        float pendingM = IsFollowing ? (IsBorneOut() ? 0 : followedM) : PendingM();
        float jumpingM = Jumps.IsJumping && (mayBeRiding || isBlind) ? SuddenDoubtM() : 0;
        DoubtM = Numeric.Clamp(Numeric.Abs(disputedM + disputedJumpM + (IsFollowing ? pendingM : -pendingM)) + jumpingM, 0, LargestFanM);
    }

    /// <summary>A change that may yet turn out to be a trend, up to the latest reading.</summary>
    private float PendingM()
    {
        if (trend.Progress > WorryingProgress)
        {
            return trend.ChangeM + (Jumps.IsJumping ? 0 : unsmoothedM + Jumps.HeldM);
        }

        return !isCreeping && creep.Progress > WorryingProgress && creep.StalledS < CreepOverS ? creep.ChangeM : 0;
    }

    private float SuddenDoubtM() => isFollowingJump ? 0 : Numeric.Abs(Jumps.JumpM) + 2 * TrendM;

    private void Observe(float heightM, float stepS, bool mayBeRiding, bool isClimbing)
    {
        if (hasJumped && !Jumps.IsJumping && Numeric.Abs(Jumps.JumpM) > HeightFilter.LeastFanM)
        {
            bool isOver = filter.AbsorbJump(heightM, Jumps.NoiseVariance);
            disputedJumpM = isOver ? 0 : mayBeRiding ? disputedJumpM - Jumps.JumpM : disputedJumpM;
            hasJumped = false;
            rejectedS = 0;
            return;
        }

        hasJumped = Jumps.IsJumping;
        if (!Jumps.IsJumping && (isClimbing || filter.IsPlausible(heightM, Jumps.NoiseVariance)))
        {
            if (isClimbing)
            {
                filter.DoubtStrides(heightM, Jumps.NoiseVariance);
            }

            filter.ObservePressure(heightM, Jumps.NoiseVariance);
            rejectedS = 0;
            return;
        }

        if (Jumps.IsJumping)
        {
            filter.UndoPressure();
        }

        rejectedS += stepS;
        if (!Jumps.IsJumping && rejectedS > LongestRejectionS)
        {
            filter.Rebase(heightM, Jumps.NoiseVariance);
            rejectedS = 0;
        }
    }

    private void JudgeJump(bool mayBeClimb)
    {
        if (Jumps.SuddenStepM == 0 && !Jumps.IsJumping)
        {
            isFollowingJump = false;
            return;
        }

        float riseM = Jumps.SuddenStepM;
        if (!isFollowingJump && Numeric.Abs(Jumps.JumpM) > (mayBeClimb ? TrendM : LargestFanM))
        {
            isFollowingJump = true;
            riseM = Jumps.JumpM;
        }

        if (isFollowingJump)
        {
            Follow(riseM, FollowedSigmaM * FollowedSigmaM / 4);
            disputedM += riseM;
        }
    }

    private void JudgeTrend(bool isClimbing)
    {
        float stepS = Jumps.StepS;
        // On stairs the filter itself takes up any difference.
        unsmoothedM += isClimbing && !IsFollowing ? 0 : Jumps.GentleStepM;
        float stepM = unsmoothedM * stepS / (stepS + SmoothingS);
        unsmoothedM -= stepM;
        trend.Add(stepM, stepS);
        if (trend.HasBegun)
        {
            trendStridesM = stoodS = levelRiseM = 0;
            wasBoarded = false;
        }

        wasBoarded |= !IsFollowing && sinceStrideS < BoardingS;
        stoodS += sinceStrideS > StandingS ? stepS : 0;
        trend.Progress /= Jumps.NoiseVariance > CalmNoiseM * CalmNoiseM ? Numeric.Sqrt(Jumps.NoiseVariance) / CalmNoiseM : 1;
        if (IsFollowing)
        {
            Follow(stepM, 0);
            followedM += stepM;
            ClimbMps = trend.StalledS < TrendMovingS && trend.DurationS > 0 ? followedM / trend.DurationS : 0;
            if (trend.StalledS > TrendOverS || trend.DurationS == 0)
            {
                EndTrend();
            }
        }
        else if (trend.Progress >= 1)
        {
            IsFollowing = true;
            followedM = trend.ChangeM;
            Follow(followedM, FollowedSigmaM * FollowedSigmaM);
            creep.Reset();
            isCreeping = false;
        }
        else
        {
            JudgeCreep(stepM, stepS);
        }
    }

    /// <summary>A change too slow to follow safely, such as a ramp taken at a shuffle, is still too large to forget.</summary>
    private void JudgeCreep(float stepM, float stepS)
    {
        creep.Add(stepM, stepS);
        if (isCreeping || creep.Progress >= 1)
        {
            disputedM -= isCreeping ? stepM : creep.ChangeM;
            isCreeping = creep.StalledS < CreepOverS && creep.DurationS > 0;
            if (!isCreeping)
            {
                creep.Reset();
            }
        }
    }

    private void Follow(float riseM, float variance)
    {
        filter.TakeFromOffset(riseM, variance);
        Shift(riseM);
    }

    private bool IsBorneOut()
    {
        float sizeM = Numeric.Abs(followedM);
        float movingS = trend.DurationS - trend.StalledS;
        bool isEscalator = wasBoarded && sizeM > SlowestEscalatorMps * movingS && sizeM < FastestEscalatorMps * movingS
            && stoodS > 0.5f * movingS;
        return isEscalator || trendStridesM * followedM > BorneOutShare * sizeM * sizeM;
    }

    private void EndTrend()
    {
        if (IsFollowing)
        {
            disputedM += IsBorneOut() ? 0 : followedM;
            filter.TakeFromOffset(0, FollowedShare * FollowedShare * followedM * followedM);
        }

        IsFollowing = false;
        ClimbMps = 0;
        trend.Reset();
    }
}
