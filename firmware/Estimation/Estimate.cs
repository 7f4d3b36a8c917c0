namespace Aed.Firmware.Estimation;

/// <summary>The estimator's output, updated in place. Fields, because a property costs the interpreter a call.</summary>
internal sealed class Estimate
{
    /// <summary>Relative to the start or the last zeroing, up positive.</summary>
    public float HeightM;

    /// <summary>One standard deviation of the height.</summary>
    public float SigmaM;

    /// <summary>False until the wearer is anchored in a site.</summary>
    public bool HasFloor;

    public int FloorLevel;

    /// <summary>False between floors, and whenever a neighbouring floor is also plausible.</summary>
    public bool IsFloorCertain;

    public Activity Activity;

    /// <summary>Both feet, since the start.</summary>
    public int Steps;

    public bool IsInStance;

    /// <summary>Rises by one whenever the two stride fields below are new.</summary>
    public int Strides;

    public float StrideLengthM;

    /// <summary>Heading change over the last stride, anticlockwise seen from above.</summary>
    public float StrideTurnRad;

    public float MotionlessS;

    public bool IsLying;

    /// <summary>Set by a fall, and cleared once the wearer is upright and walking again.</summary>
    public bool HasFallen;

    /// <summary>Lying on a desk, not worn. False when in doubt.</summary>
    public bool IsOffBody;

    public bool IsImuMissing;

    public bool IsBarometerMissing;

    /// <summary>The barometer works but is being ignored: a fan, a door, warm-up.</summary>
    public bool IsPressureRejected;
}
