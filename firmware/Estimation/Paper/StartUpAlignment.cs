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

    private readonly ComplementaryFilter _attitude;
    private bool _hasFirstSample;
    private float _stillS;
    private float _meanAx, _meanAy, _meanAz;
    private float _meanGx, _meanGy, _meanGz;

    public StartUpAlignment(ComplementaryFilter attitude)
    {
        _attitude = attitude;
    }

    public void Reset()
    {
        IsDone = _hasFirstSample = false;
        GravityMps2 = Numeric.GravityMps2;
        _stillS = ShankX = ShankY = ShankZ = 0;
        _attitude.SetGyroBias(0, 0, 0);
    }

    public void Add(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (!_hasFirstSample)
        {
            // A rough start, in case the wearer is already walking.
            _hasFirstSample = true;
            _attitude.Align(ax, ay, az);
        }

        float x = ax - _meanAx, y = ay - _meanAy, z = az - _meanAz;
        bool isStill = gx * gx + gy * gy + gz * gz < MostStillRadps * MostStillRadps
            && x * x + y * y + z * z < MostStillChangeMps2 * MostStillChangeMps2;
        _stillS = isStill ? _stillS + dtS : dtS;
        float share = dtS / _stillS;
        _meanAx += share * x;
        _meanAy += share * y;
        _meanAz += share * z;
        _meanGx += share * (gx - _meanGx);
        _meanGy += share * (gy - _meanGy);
        _meanGz += share * (gz - _meanGz);
        if (_stillS < AveragingS)
        {
            return;
        }

        IsDone = true;
        GravityMps2 = Numeric.Sqrt(_meanAx * _meanAx + _meanAy * _meanAy + _meanAz * _meanAz);
        _attitude.Align(_meanAx, _meanAy, _meanAz);
        _attitude.SetGyroBias(_meanGx, _meanGy, _meanGz);
        ShankX = _attitude.UpX;
        ShankY = _attitude.UpY;
        ShankZ = _attitude.UpZ;
    }
}
