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

    // An escalator is boarded on foot, and climbs at 0.25 to 0.4 m/s.
    private const float BoardingS = 6, StandingS = 2, SlowestEscalatorMps = 0.14f, FastestEscalatorMps = 0.5f;

    /// <summary>A faster trend under level strides is more likely a fan building slowly. It is doubted, not followed.</summary>
    private const float FastestRampMps = 0.15f;

    /// <summary>Strides bear a trend out when they measured this share of it.</summary>
    private const float BorneOutShare = 0.3f;

    public bool IsFollowing;

    /// <summary>The rate of a trend that is being followed and still moving, or zero.</summary>
    public float ClimbMps;

    private readonly HeightFilter filter;
    private readonly TrendDetector trend = new(TrendAllowanceMps, TrendM);
    private readonly TrendDetector creep = new(CreepAllowanceMps, CreepM);

    private float unsmoothedM;
    private float followedM;
    private float disputedM;
    private bool isCreeping;
    private bool isRefused;
    private float stridesRiseM, levelRiseM;
    private float sinceStrideS = BoardingS;
    private float stoodS;
    private bool wasBoarded;

    public TrendFollower(HeightFilter filter) => this.filter = filter;

    /// <summary>The rise that a stride measured but was not credited with, and what level strides usually measure.</summary>
    public void AddLevelStride(float riseM, float usualRiseM)
    {
        levelRiseM = levelRiseM == 0 ? usualRiseM : levelRiseM;
        stridesRiseM += riseM - levelRiseM;
        sinceStrideS = 0;
    }

    /// <summary>Takes a gentle step in the pressure height that motion does not explain.</summary>
    public void Add(float rawStepM, float stepS, float noiseVariance, bool isBlind)
    {
        unsmoothedM += rawStepM;
        float stepM = unsmoothedM * stepS / (stepS + SmoothingS);
        unsmoothedM -= stepM;
        trend.Add(stepM, stepS);
        trend.Progress /= noiseVariance > CalmNoiseM * CalmNoiseM ? Numeric.Sqrt(noiseVariance) / CalmNoiseM : 1;
        if (trend.HasBegun)
        {
            stridesRiseM = stoodS = levelRiseM = 0;
            wasBoarded = false;
        }

        sinceStrideS += stepS;
        wasBoarded |= !IsFollowing && sinceStrideS < BoardingS;
        stoodS = isBlind ? 0 : sinceStrideS > StandingS ? stoodS + stepS : stoodS;
        if (IsFollowing)
        {
            filter.TakeFromOffset(isRefused ? 0 : stepM, 0);
            followedM += stepM;
            bool isMoving = !isRefused && trend.StalledS < TrendMovingS && trend.DurationS > 0;
            ClimbMps = isMoving ? followedM / trend.DurationS : 0;
            if (trend.StalledS > TrendOverS || trend.DurationS == 0)
            {
                End();
            }
        }
        else if (trend.Progress >= (isBlind ? WorryingProgress : 1))
        {
            IsFollowing = true;
            followedM = trend.ChangeM;
            bool isSteep = Numeric.Abs(stepM) > FastestRampMps * stepS;
            isRefused = isSteep && !isBlind && sinceStrideS < StandingS && stoodS == 0 && !IsBorneOut();
            filter.TakeFromOffset(isRefused ? 0 : followedM, FollowedSigmaM * FollowedSigmaM);
            creep.Reset();
            isCreeping = false;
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
            return disputedM + TrendDisputedM();
        }

        if (trend.Progress > WorryingProgress)
        {
            return disputedM - trend.ChangeM - unsmoothedM - latestStepM;
        }

        bool mayBeCreeping = !isCreeping && creep.Progress > WorryingProgress && creep.StalledS < CreepOverS;
        return mayBeCreeping ? disputedM - creep.ChangeM : disputedM;
    }

    public void End()
    {
        if (IsFollowing)
        {
            disputedM += TrendDisputedM();
            filter.TakeFromOffset(0, FollowedShare * FollowedShare * followedM * followedM);
        }

        IsFollowing = false;
        ClimbMps = 0;
        trend.Reset();
    }

    public void Forget()
    {
        IsFollowing = isCreeping = false;
        disputedM = ClimbMps = 0;
        trend.Reset();
        creep.Reset();
    }

    /// <summary>A change too slow to follow safely, such as a ramp taken at a shuffle, is still too large to forget.</summary>
    private void WatchCreep(float stepM, float stepS)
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

    private float TrendDisputedM() => isRefused ? -followedM : IsBorneOut() ? 0 : followedM;

    private bool IsBorneOut()
    {
        float sizeM = Numeric.Abs(followedM);
        float movingS = trend.DurationS - trend.StalledS;
        bool isEscalator = wasBoarded && stoodS > 0.5f * movingS
            && sizeM > SlowestEscalatorMps * movingS && sizeM < FastestEscalatorMps * movingS;
        return isEscalator || stridesRiseM * followedM > BorneOutShare * sizeM * sizeM;
    }
}
