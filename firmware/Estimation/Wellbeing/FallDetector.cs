namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>A fall is an impact that turns an upright shank level and leaves it calm, or a long weightless drop.</summary>
internal sealed class FallDetector
{
    private const float ImpactMps2 = 16;
    private const float WeightlessMps2 = 5;
    private const float CalmMps2 = 13;

    /// <summary>About a metre of free fall, longer than any running stride or hop.</summary>
    private const float LeastDropS = 0.45f;

    /// <summary>The most time between an impact and the shank's last upright moment, whichever came first.</summary>
    private const float ToppleS = 1;

    /// <summary>Longer than someone holds a foot up to see to a shoe or a strap.</summary>
    private const float LeastCalmS = 3;

    /// <summary>Someone who is still moving about after this long went down on purpose, to crawl.</summary>
    private const float LongestStruggleS = 10;

    private const int RecoverySteps = 6;

    public bool HasFallen;

    private float sinceUprightS = ToppleS;
    private float sinceImpactS = ToppleS;
    private float weightlessS;
    private float suspectS;
    private float calmS;
    private int uprightSteps;

    public void Add(float blockS, float peakSquare, PostureTracker posture, int newSteps)
    {
        sinceUprightS = posture.IsUpright ? 0 : sinceUprightS + blockS;
        sinceImpactS = peakSquare > ImpactMps2 * ImpactMps2 ? 0 : sinceImpactS + blockS;
        calmS = posture.LevelS > 0 && peakSquare < CalmMps2 * CalmMps2 ? calmS + blockS : 0;

        // A dead accelerometer reads zero too, so a drop counts only once it ends in an impact.
        bool hasDropped = weightlessS >= LeastDropS && sinceImpactS == 0;
        weightlessS = peakSquare < WeightlessMps2 * WeightlessMps2 ? weightlessS + blockS : 0;

        bool hasToppled = !posture.IsUpright && sinceUprightS + sinceImpactS < ToppleS;
        suspectS = hasToppled ? LongestStruggleS : posture.IsUpright ? 0 : suspectS - blockS;
        if (hasDropped || (suspectS > 0 && calmS >= LeastCalmS))
        {
            HasFallen = true;
            suspectS = 0;
            uprightSteps = 0;
        }
        else if (HasFallen)
        {
            uprightSteps = posture.IsLying ? 0 : uprightSteps + newSteps;
            HasFallen = uprightSteps < RecoverySteps;
        }
    }
}
