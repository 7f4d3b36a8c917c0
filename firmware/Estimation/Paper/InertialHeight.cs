namespace Aed.Firmware.Estimation.Paper;

/// <summary>Height by double integration (equation 4), with a zero-velocity update in each stance.</summary>
internal sealed class InertialHeight
{
    /// <summary>From the ankle, about which the shank turns in stance, up to the device.</summary>
    private const float LeverM = 0.25f;

    /// <summary>The update waits this far into a stance: sooner the heel is still sinking, later it is rising.</summary>
    private const float FootFlatS = 0.06f;

    /// <summary>A stance longer than a walking one is a rest, in which nothing is integrated.</summary>
    private const float RestS = 1;

    /// <summary>With no stance for this long (running, being carried), one is assumed, so that errors stay bounded.</summary>
    private const float LongestSwingS = 3;

    public float HeightM;

    /// <summary>Rises by one at each update.</summary>
    public int Updates;

    private readonly ComplementaryFilter attitude;
    private readonly StartUpAlignment alignment;
    private readonly GaitPhaseDetector gait;
    private float velocityMps;
    private float spanS;
    private float stanceS;
    private int strides;

    public InertialHeight(ComplementaryFilter attitude, StartUpAlignment alignment, GaitPhaseDetector gait)
    {
        this.attitude = attitude;
        this.alignment = alignment;
        this.gait = gait;
    }

    public void Reset()
    {
        HeightM = velocityMps = spanS = 0;
        stanceS = RestS;
        Updates = strides = 0;
    }

    /// <summary>Takes the upward acceleration without gravity, and the gyro.</summary>
    public void Add(float dtS, float upwardMps2, float gx, float gy, float gz)
    {
        spanS += dtS;
        HeightM += (velocityMps + 0.5f * upwardMps2 * dtS) * dtS;
        velocityMps += upwardMps2 * dtS;
        stanceS = gait.IsInStance ? stanceS + dtS : 0;
        bool isFootFlat = gait.Strides != strides && (stanceS >= FootFlatS || !gait.IsInStance);
        if (isFootFlat || spanS > LongestSwingS)
        {
            strides = gait.Strides;
            Updates++;
        }
        else if (stanceS < RestS)
        {
            return;
        }

        // The velocity in error grew steadily over the span, so its share of the height goes with it.
        float trueMps = isFootFlat ? PivotClimbMps(gx, gy, gz) : 0;
        HeightM -= 0.5f * (velocityMps - trueMps) * spanS;
        velocityMps = trueMps;
        spanS = 0;
    }

    /// <summary>How fast the device rises as the shank turns about a still ankle: up · (rate × lever).</summary>
    private float PivotClimbMps(float gx, float gy, float gz) => LeverM * (
        attitude.UpX * (gy * alignment.ShankZ - gz * alignment.ShankY)
        + attitude.UpY * (gz * alignment.ShankX - gx * alignment.ShankZ)
        + attitude.UpZ * (gx * alignment.ShankY - gy * alignment.ShankX));
}
