namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>Whether the shank is upright or level. The strap may sit any way, so the shank's axis is learned from walking.</summary>
internal sealed class PostureTracker
{
    private const float GravityAverageS = 0.5f;
    private const float LongestStrideS = 2.5f;
    private const int LeastStrides = 2;
    private const int MostStridesRemembered = 12;

    /// <summary>A walking shank swings faster than this; a crawling one does not.</summary>
    private const float SwingRadps = 2;

    // Squared cosines of the angle between gravity and the axis: 55° and 45°.
    private const float LevelBelow = 0.33f;
    private const float UprightAbove = 0.5f;

    private const float LeastLyingS = 1;

    /// <summary>False until the wearer has walked a few strides.</summary>
    public bool IsLying;

    /// <summary>At this instant, where IsLying waits to be sure.</summary>
    public bool IsUpright;

    /// <summary>How long the shank has been level without a break.</summary>
    public float LevelS;

    private float gravityX, gravityY, gravityZ;
    private float axisX, axisY, axisZ;
    private int stridesLearned;

    // Since the last step.
    private float strideS = LongestStrideS;
    private float stanceX, stanceY, stanceZ;
    private bool hasSwung;

    /// <summary>Takes one sample's acceleration in stance, where the shank is near upright and feels little but gravity.</summary>
    public void AddStance(float x, float y, float z)
    {
        stanceX += x;
        stanceY += y;
        stanceZ += z;
    }

    /// <summary>Takes a block's mean acceleration.</summary>
    public void Add(float blockS, float x, float y, float z, float squaredRateRadps, bool hasStepped)
    {
        strideS += blockS;
        hasSwung |= squaredRateRadps > SwingRadps * SwingRadps;
        if (hasStepped)
        {
            CloseStride();
        }

        float share = blockS / (blockS + GravityAverageS);
        x = gravityX += share * (x - gravityX);
        y = gravityY += share * (y - gravityY);
        z = gravityZ += share * (z - gravityZ);
        if (stridesLearned >= LeastStrides)
        {
            float along = x * axisX + y * axisY + z * axisZ;
            float sizes = (x * x + y * y + z * z) * (axisX * axisX + axisY * axisY + axisZ * axisZ);
            IsUpright = along * along > UprightAbove * sizes;
            LevelS = along * along < LevelBelow * sizes ? LevelS + blockS : 0;
            IsLying = LevelS >= LeastLyingS || (IsLying && !IsUpright);
        }
    }

    private void CloseStride()
    {
        // A new axis, after the strap was moved, is believed only from a proper swing.
        float size = Numeric.Sqrt(stanceX * stanceX + stanceY * stanceY + stanceZ * stanceZ);
        if (size > 0 && strideS < LongestStrideS && (hasSwung || IsUpright || stridesLearned < LeastStrides))
        {
            stridesLearned += stridesLearned < MostStridesRemembered ? 1 : 0;

            // The axis has no sign: a strap put back upside down is on the same shank.
            float scale = (stanceX * axisX + stanceY * axisY + stanceZ * axisZ < 0 ? -1 : 1) / size;
            axisX += (scale * stanceX - axisX) / stridesLearned;
            axisY += (scale * stanceY - axisY) / stridesLearned;
            axisZ += (scale * stanceZ - axisZ) / stridesLearned;
        }

        strideS = stanceX = stanceY = stanceZ = 0;
        hasSwung = false;
    }
}
