namespace Aed.Firmware.Protocol;

/// <summary>Who wears the device, which decides what is an alarm. The values go on the air and into flash.</summary>
internal enum Profile : byte
{
    Lab = 0,
    Fire = 1,
    Care = 2,
}
