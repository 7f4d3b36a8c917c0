namespace Aed.Firmware.Estimation.Paper;

/// <summary>The quaternion attitude filter of equations 5 to 8.</summary>
internal sealed class ComplementaryFilter
{
    private const float ProportionalGain = 0.8f;
    private const float IntegralGain = 0.008f;

    /// <summary>Straight up, in sensor axes (equation 8).</summary>
    public float UpX, UpY, UpZ = 1;

    private float _qw = 1, _qx, _qy, _qz;

    /// <summary>The integral term, which starts as the bias measured at rest.</summary>
    private float _biasX, _biasY, _biasZ;

    /// <summary>Points the attitude so that the given acceleration is straight up.</summary>
    public void Align(float ax, float ay, float az)
    {
        float size = Numeric.Sqrt(ax * ax + ay * ay + az * az);
        if (size == 0)
        {
            return;
        }

        UpX = ax / size;
        UpY = ay / size;
        UpZ = az / size;

        // The shortest turn from up to z. Upside down it has no one axis, so x serves.
        float w = 1 + UpZ;
        float length = Numeric.Sqrt(w * w + UpX * UpX + UpY * UpY);
        bool isUpsideDown = length < 1e-3f;
        _qw = isUpsideDown ? 0 : w / length;
        _qx = isUpsideDown ? 1 : UpY / length;
        _qy = isUpsideDown ? 0 : -UpX / length;
        _qz = 0;
    }

    public void SetGyroBias(float xRadps, float yRadps, float zRadps)
    {
        _biasX = xRadps;
        _biasY = yRadps;
        _biasZ = zRadps;
    }

    /// <summary>Returns the upward part of the acceleration, gravity included.</summary>
    public float Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        // The error is scaled by g, not by the reading's own size: a stride's accelerations then cancel over the stride.
        const float PerG = 1 / Numeric.GravityMps2;
        float errorX = (UpY * az - UpZ * ay) * PerG;
        float errorY = (UpZ * ax - UpX * az) * PerG;
        float errorZ = (UpX * ay - UpY * ax) * PerG;
        float integralShare = IntegralGain * dtS;
        float halfS = 0.5f * dtS;
        float hx = (gx - ProportionalGain * errorX - (_biasX += integralShare * errorX)) * halfS;
        float hy = (gy - ProportionalGain * errorY - (_biasY += integralShare * errorY)) * halfS;
        float hz = (gz - ProportionalGain * errorZ - (_biasZ += integralShare * errorZ)) * halfS;

        float w = _qw - hx * _qx - hy * _qy - hz * _qz;
        float x = _qx + hx * _qw - hy * _qz + hz * _qy;
        float y = _qy + hx * _qz + hy * _qw - hz * _qx;
        float z = _qz - hx * _qy + hy * _qx + hz * _qw;

        // Keeps unit length without a square root.
        float scale = 2 / (1 + w * w + x * x + y * y + z * z);
        _qw = w *= scale;
        _qx = x *= scale;
        _qy = y *= scale;
        _qz = z *= scale;

        // A gyro reading covers the half step either side of its sample, so the sample's attitude is midway.
        float beforeMps2 = ax * UpX + ay * UpY + az * UpZ;
        UpX = 2 * (x * z - w * y);
        UpY = 2 * (y * z + w * x);
        UpZ = 2 * (w * w + z * z) - 1;
        return 0.5f * (beforeMps2 + ax * UpX + ay * UpY + az * UpZ);
    }
}
