namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>Whether the shank is upright or level. The strap may sit any way, so the shank's axis is learned from walking.</summary>
internal sealed class PostureTracker
{
    private const float GravityAverageS = 0.5f;
    private const float AxisAverageS = 8;
    private const float LeastLearningS = 2;
    private const float LongestStrideS = 1.6f;

    /// <summary>A walking shank swings faster than this; a crawling one does not.</summary>
    private const float SwingRadps = 2;

    // Squared cosines of the angle between gravity and the axis: 52° and 38°.
    private const float LyingBelow = 0.38f;
    private const float UprightAbove = 0.62f;

    private const float LeastLyingS = 1;

    /// <summary>False until the wearer has walked a few strides.</summary>
    public bool IsLying;

    /// <summary>At this instant, where IsLying waits to be sure.</summary>
    public bool IsUpright;

    private float gravityX, gravityY, gravityZ;
    private float axisX, axisY, axisZ;
    private float learnedS;
    private float sinceStepS = LongestStrideS;
    private float sinceSwingS = LongestStrideS;
    private float levelS;

    /// <summary>Takes a block's mean acceleration.</summary>
    public void Add(float blockS, float x, float y, float z, float squaredRateRadps, bool hasStepped)
    {
        float share = blockS / (blockS + GravityAverageS);
        x = gravityX += share * (x - gravityX);
        y = gravityY += share * (y - gravityY);
        z = gravityZ += share * (z - gravityZ);
        float along = x * axisX + y * axisY + z * axisZ;

        sinceStepS = hasStepped ? 0 : sinceStepS + blockS;
        sinceSwingS = squaredRateRadps > SwingRadps * SwingRadps ? 0 : sinceSwingS + blockS;
        bool isKnown = learnedS >= LeastLearningS;
        if (isKnown)
        {
            float sizes = (x * x + y * y + z * z) * (axisX * axisX + axisY * axisY + axisZ * axisZ);
            IsUpright = along * along > UprightAbove * sizes;
            levelS = along * along < LyingBelow * sizes ? levelS + blockS : 0;
            IsLying = levelS >= LeastLyingS || (IsLying && !IsUpright);
        }

        // A new axis, after the strap was moved, is believed only from a proper swing that goes on and on.
        bool isWalking = hasStepped && sinceSwingS < LongestStrideS;
        if (isWalking || (sinceStepS < LongestStrideS && (IsUpright || !isKnown)))
        {
            learnedS = learnedS < AxisAverageS ? learnedS + blockS : learnedS;

            // The axis has no sign: a strap put back upside down is on the same shank.
            float sign = along < 0 ? -1 : 1;
            share = blockS / learnedS;
            axisX += share * (sign * x - axisX);
            axisY += share * (sign * y - axisY);
            axisZ += share * (sign * z - axisZ);
        }
    }
}
