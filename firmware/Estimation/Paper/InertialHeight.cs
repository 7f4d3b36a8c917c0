namespace Aed.Firmware.Estimation.Paper;

/// <summary>Height by double integration (equation 4), with a zero-velocity update at the calmest instant of each stance.</summary>
internal sealed class InertialHeight
{
    /// <summary>From the ankle, about which the shank turns in stance, up to the device.</summary>
    private const float LeverM = 0.25f;

    /// <summary>Later in a stance than this, the heel may already be rising.</summary>
    private const float HeelRisesS = 0.1f;

    /// <summary>A stance longer than a walking one is a rest, in which nothing is integrated.</summary>
    private const float RestS = 0.5f;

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

    // The instant of the present stance at which the shank turned slowest, so that the lever's length matters least.
    private float calmestSquaredRadps, calmestErrorMps, calmestSpanS;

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
        calmestSquaredRadps = float.MaxValue;
        Updates = strides = 0;
    }

    /// <summary>Takes the upward acceleration without gravity, and the gyro.</summary>
    public void Add(float dtS, float upwardMps2, float gx, float gy, float gz)
    {
        spanS += dtS;
        HeightM += (velocityMps + 0.5f * upwardMps2 * dtS) * dtS;
        velocityMps += upwardMps2 * dtS;
        stanceS = gait.IsInStance ? stanceS + dtS : 0;
        if (gait.Strides != strides)
        {
            float squaredRadps = gx * gx + gy * gy + gz * gz;
            if (squaredRadps < calmestSquaredRadps)
            {
                calmestSquaredRadps = squaredRadps;
                calmestErrorMps = velocityMps - PivotClimbMps(gx, gy, gz);
                calmestSpanS = spanS;
            }

            if (!gait.IsInStance || stanceS >= HeelRisesS)
            {
                RemoveError(calmestErrorMps, calmestSpanS);
                calmestSquaredRadps = float.MaxValue;
                strides = gait.Strides;
                Updates++;
            }
        }
        else if (stanceS >= RestS)
        {
            RemoveError(velocityMps, spanS);
        }
        else if (spanS > LongestSwingS)
        {
            RemoveError(velocityMps, spanS);
            Updates++;
        }
    }

    /// <summary>Removes a velocity error that grew steadily over the first part of the span, and the height it caused.</summary>
    private void RemoveError(float errorMps, float grownS)
    {
        HeightM -= errorMps * (spanS - 0.5f * grownS);
        velocityMps -= errorMps;
        spanS -= grownS;
    }

    /// <summary>How fast the device rises as the shank turns about a still ankle: up · (rate × lever).</summary>
    private float PivotClimbMps(float gx, float gy, float gz) => LeverM * (
        attitude.UpX * (gy * alignment.ShankZ - gz * alignment.ShankY)
        + attitude.UpY * (gz * alignment.ShankX - gx * alignment.ShankZ)
        + attitude.UpZ * (gx * alignment.ShankY - gy * alignment.ShankX));
}
