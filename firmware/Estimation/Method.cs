namespace Aed.Firmware.Estimation;

/// <summary>How height is worked out. The values go on the air and into flash.</summary>
internal enum Method : byte
{
    Fused = 0,
    Barometer = 1,
    ComplementaryFilter = 2,
    VariableCompensation = 3,
    ConstantCompensation = 4,
}
