namespace Aed.Firmware.Protocol;

/// <summary>The answer to a write: success, or an ATT error code. A refused command changes nothing.</summary>
internal enum CommandResult : byte
{
    Accepted = 0,

    /// <summary>ATT's "insufficient encryption", from the Bluetooth stack: pair first.</summary>
    NotPaired = 0x0F,

    UnknownOpcode = 0x80,

    /// <summary>The wrong length, or a value out of range.</summary>
    Malformed = 0x81,

    /// <summary>A repeat, or from before a reboot. The progress frame has the current token.</summary>
    Stale = 0x82,

    /// <summary>The wearable holds another site, or none.</summary>
    WrongSite = 0x83,

    UnknownFloor = 0x84,

    /// <summary>A part of a site came out of order, or the whole fails its checksum or is no valid table.</summary>
    BadUpload = 0x85,

    /// <summary>A check is running, or an alarm forbids sleep.</summary>
    Busy = 0x86,
}
