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

    private readonly ComplementaryFilter _attitude;
    private readonly StartUpAlignment _alignment;
    private readonly GaitPhaseDetector _gait;
    private float _velocityMps;
    private float _spanS;
    private float _stanceS;
    private int _strides;

    public InertialHeight(ComplementaryFilter attitude, StartUpAlignment alignment, GaitPhaseDetector gait)
    {
        _attitude = attitude;
        _alignment = alignment;
        _gait = gait;
    }

    public void Reset()
    {
        HeightM = _velocityMps = _spanS = 0;
        _stanceS = RestS;
        Updates = _strides = 0;
    }

    /// <summary>Takes the upward acceleration without gravity, and the gyro.</summary>
    public void Add(float dtS, float upwardMps2, float gx, float gy, float gz)
    {
        _spanS += dtS;
        HeightM += (_velocityMps + 0.5f * upwardMps2 * dtS) * dtS;
        _velocityMps += upwardMps2 * dtS;
        _stanceS = _gait.IsInStance ? _stanceS + dtS : 0;
        bool isFootFlat = _gait.Strides != _strides && (_stanceS >= FootFlatS || !_gait.IsInStance);
        if (isFootFlat || _spanS > LongestSwingS)
        {
            _strides = _gait.Strides;
            Updates++;
        }
        else if (_stanceS < RestS)
        {
            return;
        }

        // The velocity in error grew steadily over the span, so its share of the height goes with it.
        float trueMps = isFootFlat ? PivotClimbMps(gx, gy, gz) : 0;
        HeightM -= 0.5f * (_velocityMps - trueMps) * _spanS;
        _velocityMps = trueMps;
        _spanS = 0;
    }

    /// <summary>How fast the device rises as the shank turns about a still ankle: up · (rate × lever).</summary>
    private float PivotClimbMps(float gx, float gy, float gz) => LeverM * (
        _attitude.UpX * (gy * _alignment.ShankZ - gz * _alignment.ShankY)
        + _attitude.UpY * (gz * _alignment.ShankX - gx * _alignment.ShankZ)
        + _attitude.UpZ * (gx * _alignment.ShankY - gy * _alignment.ShankX));
}
