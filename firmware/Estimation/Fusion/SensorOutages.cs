namespace Aed.Firmware.Estimation.Fusion;

/// <summary>Remembers when a sensor was out, and so for how long the other has had nothing to check it.</summary>
internal sealed class SensorOutages
{
    /// <summary>The time to align and fill the filters, and then for a climb that began meanwhile to show.</summary>
    private const float RealigningS = 5, RecoveryS = 10;

    /// <summary>In a longer outage a flight may pass while a fan cancels its pressure, and nothing would show it.</summary>
    private const float LongestHarmlessS = 3;

    /// <summary>How long the IMU was out, kept until the leg is aligned again.</summary>
    public float ImuGapS;

    /// <summary>How long the barometer was out, kept until its next reading is used.</summary>
    public float BarometerGapS;

    /// <summary>Only an anchor clears this.</summary>
    public bool MayHaveHiddenFloor;

    private float _sinceS = RecoveryS;

    /// <summary>Nothing says that a change in pressure was not a climb.</summary>
    public bool IsBlind => _sinceS < RealigningS || BarometerGapS > 0;

    public bool IsUnchecked => _sinceS < RecoveryS || MayHaveHiddenFloor;

    public void Elapse(float spanS) => _sinceS += spanS;

    /// <summary>For a time in which neither sensor was out, but some of their readings went unused.</summary>
    public void Interrupt() => _sinceS = 0;

    public void LoseImu(float spanS)
    {
        _sinceS = 0;
        ImuGapS += spanS;
        MayHaveHiddenFloor |= ImuGapS > LongestHarmlessS;
    }

    public void LoseBarometer(float spanS)
    {
        _sinceS = 0;
        BarometerGapS += spanS;
        MayHaveHiddenFloor |= BarometerGapS > LongestHarmlessS;
    }

    public void RealignLeg() => ImuGapS = _sinceS >= RealigningS ? 0 : ImuGapS;

    public void Anchor()
    {
        MayHaveHiddenFloor = false;
        _sinceS = _sinceS > RealigningS ? RecoveryS : _sinceS;
    }
}
