namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// Whether the shank is upright or level. The strap may sit any way, so the shank's axis is learned from walking.
/// </summary>
internal sealed class PostureTracker
{
    private const float GravityAverageS = 0.5f;
    private const float LongestStrideS = 2.5f;
    private const int LeastStrides = 2;
    private const int MostStridesRemembered = 12;
    private const int OddStridesToRelearn = 4;

    /// <summary>A stride's mean leans some 20° forward, so it counts only where no sample fell in stance.</summary>
    private const float StrideMeanWeight = 0.05f;

    /// <summary>A walking shank swings faster than this; a crawling one does not.</summary>
    private const float SwingRadps = 2;

    // Squared cosines of the angle between gravity and the axis: 55°, 45° and 30°.
    private const float LevelBelow = 0.33f;
    private const float UprightAbove = 0.5f;
    private const float FittingAbove = 0.75f;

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
    private int oddStrides;

    // Since the last step.
    private float strideS = LongestStrideS;
    private float stanceX, stanceY, stanceZ;
    private bool hasSwung;

    /// <summary>
    /// Takes one sample's acceleration in stance, where the shank is near upright and feels little but gravity.
    /// </summary>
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
        AddStance(StrideMeanWeight * x, StrideMeanWeight * y, StrideMeanWeight * z);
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
        float size = Numeric.Sqrt(stanceX * stanceX + stanceY * stanceY + stanceZ * stanceZ);
        float along = stanceX * axisX + stanceY * axisY + stanceZ * axisZ;
        bool fits = along * along > FittingAbove * size * size * (axisX * axisX + axisY * axisY + axisZ * axisZ);

        // A fall can pass for a stride or two, so a new axis, after the strap was moved, takes several proper swings.
        oddStrides = fits || !hasSwung ? 0 : oddStrides + 1;
        if (oddStrides >= OddStridesToRelearn)
        {
            stridesLearned = oddStrides = 0;
            IsLying = false;
        }

        if (size > 0 && strideS < LongestStrideS && (fits || stridesLearned < LeastStrides))
        {
            stridesLearned += stridesLearned < MostStridesRemembered ? 1 : 0;

            // The axis has no sign: a strap put back upside down is on the same shank.
            float scale = (along < 0 ? -1 : 1) / size;
            axisX += (scale * stanceX - axisX) / stridesLearned;
            axisY += (scale * stanceY - axisY) / stridesLearned;
            axisZ += (scale * stanceZ - axisZ) / stridesLearned;
        }

        strideS = stanceX = stanceY = stanceZ = 0;
        hasSwung = false;
    }
}
