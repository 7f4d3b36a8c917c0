namespace Aed.Firmware.Protocol;

/// <summary>The first byte of a write to the control point. <see cref="ControlWrite"/> explains each.</summary>
internal enum Opcode : byte
{
    Sleep = 0x01,
    Anchor = 0x02,
    Zero = 0x03,
    SetMethod = 0x04,
    SetProfile = 0x05,
    Evacuate = 0x06,
    ResetAlarm = 0x07,
    SetRawStream = 0x08,
    RunCheck = 0x09,
    BeginSite = 0x10,
    SiteData = 0x11,
    CommitSite = 0x12,
    ForgetSite = 0x13,
}

internal enum RawStreamMode : byte
{
    Off = 0,
    On = 1,

    /// <summary>Also starts the estimator afresh, at height zero, so that a replay of the stream repeats it exactly.</summary>
    OnFromRestart = 2,
}
