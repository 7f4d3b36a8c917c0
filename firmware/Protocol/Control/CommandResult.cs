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

    /// <summary>The history of another boot was asked for.</summary>
    Stale = 0x82,

    /// <summary>The wearable holds another site, or none.</summary>
    WrongSite = 0x83,

    UnknownFloor = 0x84,

    /// <summary>A part of a site does not fit, or the whole fails its checksum or is no valid table.</summary>
    BadUpload = 0x85,

    /// <summary>A check is running, or an alarm forbids sleep.</summary>
    Busy = 0x86,

    /// <summary>Signed with another key or an old token, or the wearable has no key.</summary>
    BadSignature = 0x87,

    /// <summary>The wearable has a key, and takes no other until it is made to forget that by hand.</summary>
    AlreadyEnrolled = 0x88,
}
