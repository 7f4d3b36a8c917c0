namespace Aed.Firmware.Protocol;

/// <summary>The alarm and health flags of a reading.</summary>
internal static class ConditionBits
{
    public const int Lying = 1 << 0;
    public const int Fallen = 1 << 1;
    public const int Distress = 1 << 2;
    public const int MotionlessAlarm = 1 << 3;
    public const int EvacuationOrdered = 1 << 4;
    public const int EvacuationAcknowledged = 1 << 5;
    public const int ImuMissing = 1 << 6;
    public const int BarometerMissing = 1 << 7;
    public const int PressureRejected = 1 << 8;
    public const int BatteryLow = 1 << 9;

    /// <summary>Motion samples were lost since the reading before.</summary>
    public const int Overrun = 1 << 10;

    /// <summary>Taken off, so stillness is no alarm, and about to sleep.</summary>
    public const int Sleeping = 1 << 11;

    public const int MotionlessPreAlarm = 1 << 12;
}
