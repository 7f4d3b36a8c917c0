namespace Aed.Firmware.Estimation.Gait;

/// <summary>
/// The only work done for every sample: it turns the attitude by the gyro and integrates acceleration in a world frame
/// with z up. Samples are gathered into frames of about 40 ms, so that everything after it is independent of the rate.
/// </summary>
internal sealed class Strapdown
{
    private const float LeastFrameS = 0.036f;

    /// <summary>Sensor to world.</summary>
    public float Qw = 1, Qx, Qy, Qz;

    public float BiasXRadps, BiasYRadps, BiasZRadps;

    public float VelocityXMps, VelocityYMps, VelocityZMps;

    /// <summary>What the accelerometer reads at rest, which is not quite g.</summary>
    public float GravityMps2 = Numeric.GravityMps2;

    // The frame that was last closed.
    public float FrameS;
    public float MeanVelocityXMps, MeanVelocityYMps, MeanVelocityZMps;
    public float RateXRadps, RateYRadps, RateZRadps;
    public float AccelerationZMps2, SquaredAcceleration;

    /// <summary>Squared velocity that the sampling may have missed: large at a heel strike.</summary>
    public float Jolt;

    private float _elapsedS;
    private float _travelX, _travelY, _travelZ;
    private float _joltSum;
    private float _lastGx, _lastGy, _lastGz;
    private float _lastUpMps2 = Numeric.GravityMps2;
    private float _startQw = 1, _startQx, _startQy, _startQz;
    private float _startVelocityX, _startVelocityY, _startVelocityZ;

    /// <summary>True when the sample closes a frame.</summary>
    public bool Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        // Half the angle turned, by the trapezoid rule.
        float quarterS = 0.25f * dtS;
        float hx = (_lastGx + gx - 2 * BiasXRadps) * quarterS;
        float hy = (_lastGy + gy - 2 * BiasYRadps) * quarterS;
        float hz = (_lastGz + gz - 2 * BiasZRadps) * quarterS;
        float hw = 1 - 0.5f * (hx * hx + hy * hy + hz * hz);
        _lastGx = gx;
        _lastGy = gy;
        _lastGz = gz;

        float pw = Qw, px = Qx, py = Qy, pz = Qz;
        float w = pw * hw - px * hx - py * hy - pz * hz;
        float x = pw * hx + px * hw + py * hz - pz * hy;
        float y = pw * hy - px * hz + py * hw + pz * hx;
        float z = pw * hz + px * hy - py * hx + pz * hw;
        Qw = w;
        Qx = x;
        Qy = y;
        Qz = z;

        float tx = 2 * (y * az - z * ay);
        float ty = 2 * (z * ax - x * az);
        float tz = 2 * (x * ay - y * ax);
        float upMps2 = az + w * tz + x * ty - y * tx;
        VelocityXMps += (ax + w * tx + y * tz - z * ty) * dtS;
        VelocityYMps += (ay + w * ty + z * tx - x * tz) * dtS;
        VelocityZMps += (upMps2 - GravityMps2) * dtS;
        _travelX += VelocityXMps * dtS;
        _travelY += VelocityYMps * dtS;
        _travelZ += VelocityZMps * dtS;

        float jolt = (upMps2 - _lastUpMps2) * dtS;
        _joltSum += jolt * jolt;
        _lastUpMps2 = upMps2;

        _elapsedS += dtS;
        if (_elapsedS < LeastFrameS)
        {
            return false;
        }

        CloseFrame();
        return true;
    }

    /// <summary>Turns the world frame so that the given direction in it moves this share of the way to straight up.</summary>
    public void Level(float x, float y, float z, float share)
    {
        float w = Numeric.Sqrt(x * x + y * y + z * z) + z;
        float turnX = share * y;
        float turnY = -share * x;
        float size = Numeric.Sqrt(w * w + turnX * turnX + turnY * turnY);
        if (size > 0)
        {
            Turn(w / size, turnX / size, turnY / size);
        }
        else if (z < 0)
        {
            Turn(0, 1, 0);
        }
    }

    /// <summary>Adds to the gyro's bias a rate that was seen in the world frame.</summary>
    public void AddBias(float x, float y, float z)
    {
        float tx = 2 * (Qz * y - Qy * z);
        float ty = 2 * (Qx * z - Qz * x);
        float tz = 2 * (Qy * x - Qx * y);
        BiasXRadps += x + Qw * tx - Qy * tz + Qz * ty;
        BiasYRadps += y + Qw * ty - Qz * tx + Qx * tz;
        BiasZRadps += z + Qw * tz - Qx * ty + Qy * tx;
    }

    /// <summary>Call between frames only.</summary>
    public void RemoveVelocity(float x, float y, float z)
    {
        _startVelocityX = VelocityXMps -= x;
        _startVelocityY = VelocityYMps -= y;
        _startVelocityZ = VelocityZMps -= z;
    }

    private void Turn(float w, float x, float y)
    {
        float pw = Qw, px = Qx, py = Qy, pz = Qz;
        _startQw = Qw = w * pw - x * px - y * py;
        _startQx = Qx = w * px + x * pw + y * pz;
        _startQy = Qy = w * py - x * pz + y * pw;
        _startQz = Qz = w * pz + x * py - y * px;
    }

    private void CloseFrame()
    {
        float perS = 1 / _elapsedS;
        FrameS = _elapsedS;
        MeanVelocityXMps = _travelX * perS;
        MeanVelocityYMps = _travelY * perS;
        MeanVelocityZMps = _travelZ * perS;
        float gainX = VelocityXMps - _startVelocityX;
        float gainY = VelocityYMps - _startVelocityY;
        float gainZ = VelocityZMps - _startVelocityZ;
        AccelerationZMps2 = gainZ * perS;
        SquaredAcceleration = (gainX * gainX + gainY * gainY + gainZ * gainZ) * perS * perS;
        _startVelocityX = VelocityXMps;
        _startVelocityY = VelocityYMps;
        _startVelocityZ = VelocityZMps;
        Jolt = _joltSum;
        _elapsedS = _travelX = _travelY = _travelZ = _joltSum = 0;

        // The turn since the last frame is q × conjugate(start). The scale keeps q at unit length without a square root.
        float w = Qw, x = Qx, y = Qy, z = Qz;
        float pw = _startQw, px = _startQx, py = _startQy, pz = _startQz;
        perS *= 2;
        RateXRadps = (x * pw - w * px - y * pz + z * py) * perS;
        RateYRadps = (y * pw - w * py - z * px + x * pz) * perS;
        RateZRadps = (z * pw - w * pz - x * py + y * px) * perS;
        float scale = 2 / (1 + w * w + x * x + y * y + z * z);
        _startQw = Qw = w * scale;
        _startQx = Qx = x * scale;
        _startQy = Qy = y * scale;
        _startQz = Qz = z * scale;
    }
}
