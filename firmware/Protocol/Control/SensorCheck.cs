using System;

namespace Aed.Firmware.Protocol;

/// <summary>A procedure that takes some seconds. The <see cref="StatusFrame"/> reports its outcome.</summary>
internal enum SensorCheck : byte
{
    None = 0,

    /// <summary>Three seconds, lying still. Sounds the buzzer.</summary>
    SelfTest = 1,

    /// <summary>Three seconds, lying still.</summary>
    CalibrateGyroscope = 2,

    /// <summary>Twenty seconds, being turned through every direction.</summary>
    CalibrateMagnetometer = 3,
}

[Flags]
internal enum CheckFaults
{
    None = 0,
    ImuMissing = 1 << 0,
    Moved = 1 << 1,
    GravityWrong = 1 << 2,
    GyroscopeOffsetLarge = 1 << 3,
    BarometerMissing = 1 << 4,
    PressureNoisy = 1 << 5,

    /// <summary>A self-test reports this only of a chip that should have one.</summary>
    MagnetometerMissing = 1 << 6,

    NotTurnedEnough = 1 << 7,
    FlashFailed = 1 << 8,
    BatteryLow = 1 << 9,
}
