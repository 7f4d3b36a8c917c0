namespace Aed.Firmware.Estimation.Paper;

/// <summary>Says what the height should be in a stance, from the barometer's mean over it (equations 9 and 10).</summary>
internal sealed class TargetCompensation
{
    /// <summary>
    /// A longer stance is a rest or a ride: its mean starts to slide, and it is no longer held to a stair's rise.
    /// </summary>
    private const float LongestMeanS = 0.8f;

    private const float LeastStairRiseM = 0.15f;

    /// <summary>A rise this far from the mean, or three deviations if more, belongs to different stairs.</summary>
    private const float LeastOddRiseM = 0.15f;

    private const int MostRisesRemembered = 20;
    private const float PullOnStairs = 0.05f;
    private const float PullOnLevel = 0.3f;
    private const float PullAtRestS = 1;

    /// <summary>Equal stairs are only an assumption, so the height never strays further than this from the barometer.</summary>
    private const float MostDepartureM = 0.25f;

    private bool assumesEqualStairs;
    private bool isSettled;
    private float stanceS;
    private float targetM, lastTargetM;
    private float heightM, lastHeightM;
    private int rises;
    private float meanRiseM, riseVariance;

    public void Reset(bool equalStairs)
    {
        assumesEqualStairs = equalStairs;
        isSettled = true;
        stanceS = targetM = heightM = meanRiseM = riseVariance = 0;
        rises = 0;
    }

    public void BeginStance()
    {
        if (!isSettled)
        {
            LearnRise();
        }

        lastTargetM = targetM;
        lastHeightM = heightM;
        stanceS = 0;
        isSettled = false;
    }

    /// <summary>Takes a barometric height in stance, and returns the compensated height.</summary>
    public float Add(float dtS, float barometricM)
    {
        stanceS = stanceS < LongestMeanS ? stanceS + dtS : stanceS;
        targetM += (barometricM - targetM) * (dtS < stanceS ? dtS / stanceS : 1);
        if (!assumesEqualStairs)
        {
            return targetM;
        }

        if (!isSettled && stanceS >= LongestMeanS)
        {
            LearnRise();
        }

        heightM = isSettled ? heightM + (targetM - heightM) * dtS / (dtS + PullAtRestS) : HeightAfterStride();
        float aboveM = heightM - targetM;
        return heightM =
            targetM + (aboveM > MostDepartureM ? MostDepartureM : aboveM < -MostDepartureM ? -MostDepartureM : aboveM);
    }

    /// <summary>On stairs, the stride's rise is replaced by the mean of the rises so far, this one included.</summary>
    private float HeightAfterStride()
    {
        float riseM = targetM - lastTargetM;
        float sizeM = riseM < 0 ? -riseM : riseM;
        if (sizeM < LeastStairRiseM)
        {
            return lastHeightM + PullOnLevel * (targetM - lastHeightM);
        }

        float equalM = IsOdd(sizeM) ? sizeM : meanRiseM + (sizeM - meanRiseM) / (rises + 1);
        float expectedM = lastHeightM + (riseM < 0 ? -equalM : equalM);
        return expectedM + PullOnStairs * (targetM - expectedM);
    }

    private bool IsOdd(float sizeM)
    {
        float square = (sizeM - meanRiseM) * (sizeM - meanRiseM);
        return square > LeastOddRiseM * LeastOddRiseM && square > 9 * riseVariance;
    }

    private void LearnRise()
    {
        isSettled = true;
        float sizeM = Numeric.Abs(targetM - lastTargetM);
        if (sizeM < LeastStairRiseM)
        {
            return;
        }

        rises = IsOdd(sizeM) ? 1 : rises < MostRisesRemembered ? rises + 1 : rises;
        float deviationM = sizeM - meanRiseM;
        meanRiseM += deviationM / rises;
        riseVariance += (deviationM * (sizeM - meanRiseM) - riseVariance) / rises;
    }
}
