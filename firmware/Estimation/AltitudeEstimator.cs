namespace Aed.Firmware.Estimation;

/// <summary>Samples from the calf in; height, floor and activity out. Causal, and allocates only when it is set up.</summary>
internal sealed class AltitudeEstimator
{
    public readonly Estimate Estimate = new();

    private int[] levels = new int[0];
    private float[] heightsM = new float[0];
    private int floorCount;
    private float datumM;
    private float referencePa;
    private float pressurePa;

    public Method Method { get; private set; }

    /// <summary>One IMU sample, in m/s² with gravity and rad/s, taken dtS after the last.</summary>
    public void AddMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        Estimate.IsImuMissing = false;
        Advance(dtS);
    }

    public void AddPressure(float pa)
    {
        referencePa = referencePa == 0 ? pa : referencePa;
        pressurePa = pa;
    }

    /// <summary>In µT, in the IMU's axes. A few readings a second are enough.</summary>
    public void AddMagneticField(float x, float y, float z)
    {
    }

    /// <summary>Lets time pass while the IMU gives nothing.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        Estimate.IsImuMissing = true;
        Advance(dtS);
    }

    public void SetMethod(Method method) => Method = method;

    /// <summary>The site's floors, lowest first. The arrays are kept, not copied. Drops the anchor.</summary>
    public void SetFloors(int[] levels, float[] heightsM, int count)
    {
        this.levels = levels;
        this.heightsM = heightsM;
        floorCount = count;
        Estimate.HasFloor = false;
    }

    /// <summary>Says that the wearer is on this floor now. False if the site has no such level.</summary>
    public bool Anchor(int level)
    {
        for (int i = 0; i < floorCount; i++)
        {
            if (levels[i] == level)
            {
                datumM = heightsM[i] - Estimate.HeightM;
                Estimate.HasFloor = Estimate.IsFloorCertain = true;
                Estimate.FloorLevel = level;
                return true;
            }
        }

        return false;
    }

    /// <summary>Carries on from a floor remembered over a reboot. It is not certain until the next anchor.</summary>
    public bool Resume(int level)
    {
        bool isKnown = Anchor(level);
        Estimate.IsFloorCertain = false;
        return isKnown;
    }

    /// <summary>Makes the present height zero. The floor stays.</summary>
    public void Zero()
    {
        datumM += Estimate.HeightM;
        Estimate.HeightM = 0;
        referencePa = pressurePa;
    }

    private void Advance(float dtS)
    {
        Estimate.IsBarometerMissing = referencePa == 0;
        if (referencePa == 0)
        {
            return;
        }

        Estimate.HeightM += (Atmosphere.RiseM(referencePa, pressurePa) - Estimate.HeightM) * dtS / (dtS + 0.5f);
        Estimate.SigmaM = 0.5f;
        for (int i = 0; Estimate.HasFloor && i < floorCount; i++)
        {
            if (Numeric.Abs(heightsM[i] - datumM - Estimate.HeightM) < 1)
            {
                Estimate.FloorLevel = levels[i];
            }
        }
    }
}
