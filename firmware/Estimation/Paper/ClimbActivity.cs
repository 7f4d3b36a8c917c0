namespace Aed.Firmware.Estimation.Paper;

/// <summary>The paper has no stride classifier, so its methods read the activity from their own rate of climb.</summary>
internal sealed class ClimbActivity
{
    private const float AverageS = 1;
    private const float StillAfterS = 2.4f;
    private const float SlowestStairsMps = 0.12f;
    private const float SlowestElevatorMps = 0.35f;

    private float smoothM, lastSmoothM;
    private float climbMps;
    private float sinceStrideS;

    public void Reset()
    {
        smoothM = lastSmoothM = climbMps = 0;
        sinceStrideS = StillAfterS;
    }

    public Activity Add(float dtS, float heightM, bool hasStridden)
    {
        // Averaged twice, as the foot bobs by as much as a stair in every stride.
        float share = dtS / (dtS + AverageS);
        smoothM += share * (heightM - smoothM);
        climbMps += share * ((smoothM - lastSmoothM) / dtS - climbMps);
        lastSmoothM = smoothM;
        sinceStrideS = hasStridden ? 0 : sinceStrideS + dtS;
        if (sinceStrideS < StillAfterS)
        {
            return climbMps > SlowestStairsMps
                ? Activity.StairsUp
                : climbMps < -SlowestStairsMps ? Activity.StairsDown : Activity.Level;
        }

        return climbMps > SlowestElevatorMps
            ? Activity.ElevatorUp
            : climbMps < -SlowestElevatorMps ? Activity.ElevatorDown : Activity.Still;
    }
}
