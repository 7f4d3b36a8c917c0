namespace Aed.Firmware.Estimation.Paper;

/// <summary>Measures attitude, gravity and the gyro's bias over the first two seconds of stillness, whenever they come.</summary>
internal sealed class StartUpAlignment
{
    private const float AveragingS = 2;

    /// <summary>Above the gyro's worst bias on all three axes.</summary>
    private const float MostStillRadps = 0.2f;

    private const float MostStillChangeMps2 = 0.6f;

    public bool IsDone;

    /// <summary>What this accelerometer reads at rest, which is not quite g.</summary>
    public float GravityMps2;

    /// <summary>Up at rest, in sensor axes: along the shank if the wearer stood or sat. Zero until done.</summary>
    public float ShankX, ShankY, ShankZ;

    private readonly ComplementaryFilter attitude;
    private bool hasFirstSample;
    private float stillS;
    private float meanAx, meanAy, meanAz;
    private float meanGx, meanGy, meanGz;

    public StartUpAlignment(ComplementaryFilter attitude)
    {
        this.attitude = attitude;
    }

    public void Reset()
    {
        IsDone = hasFirstSample = false;
        GravityMps2 = Numeric.GravityMps2;
        stillS = ShankX = ShankY = ShankZ = 0;
        attitude.SetGyroBias(0, 0, 0);
    }

    public void Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (!hasFirstSample)
        {
            // A rough start, in case the wearer is already walking.
            hasFirstSample = true;
            attitude.Align(ax, ay, az);
        }

        float x = ax - meanAx, y = ay - meanAy, z = az - meanAz;
        bool isStill = gx * gx + gy * gy + gz * gz < MostStillRadps * MostStillRadps
            && x * x + y * y + z * z < MostStillChangeMps2 * MostStillChangeMps2;
        stillS = isStill ? stillS + dtS : dtS;
        float share = dtS / stillS;
        meanAx += share * x;
        meanAy += share * y;
        meanAz += share * z;
        meanGx += share * (gx - meanGx);
        meanGy += share * (gy - meanGy);
        meanGz += share * (gz - meanGz);
        if (stillS < AveragingS)
        {
            return;
        }

        IsDone = true;
        GravityMps2 = Numeric.Sqrt(meanAx * meanAx + meanAy * meanAy + meanAz * meanAz);
        attitude.Align(meanAx, meanAy, meanAz);
        attitude.SetGyroBias(meanGx, meanGy, meanGz);
        ShankX = attitude.UpX;
        ShankY = attitude.UpY;
        ShankZ = attitude.UpZ;
    }
}
