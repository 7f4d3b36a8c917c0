using System.Numerics;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Link;

/// <summary>Something heard from, or about, one wearable.</summary>
internal abstract record WearerEvent
{
    public required string WearerId { get; init; }

    /// <summary>When a radio heard it. Relaying does not change this.</summary>
    public required DateTimeOffset HeardAt { get; init; }
}

/// <summary>One estimate. WearerId, Boot and Sequence identify it, whichever path it came by.</summary>
internal sealed record Reading : WearerEvent
{
    public required int Boot { get; init; }

    /// <summary>Counts from the boot and never wraps.</summary>
    public required long Sequence { get; init; }

    /// <summary>When the wearable made it: long before HeardAt for a back-filled reading.</summary>
    public required DateTimeOffset MeasuredAt { get; init; }

    /// <summary>
    /// Every reading of this boot up to here has been delivered or is gone for good; -1 for none. Live readings overtake
    /// back-fill, so a <see cref="ResumePoint"/> is made from this, never from the greatest sequence.
    /// </summary>
    public long CompleteThrough { get; init; } = -1;

    public double UptimeS { get; init; }

    public bool IsBackfill { get; init; }

    public double HeightM { get; init; }

    public double SigmaM { get; init; }

    /// <summary>Null while unanchored.</summary>
    public int? Floor { get; init; }

    public bool IsFloorCertain { get; init; }

    /// <summary>Whose floor it is, as <see cref="Anchoring.SiteTables.IdOf"/> gives it. Null without a floor.</summary>
    public int? SiteId { get; init; }

    public Activity Activity { get; init; }

    public long Steps { get; init; }

    public double MotionlessS { get; init; }

    public Conditions Conditions { get; init; }
}

[Flags]
internal enum Conditions
{
    None = 0,
    Lying = ConditionBits.Lying,
    Fallen = ConditionBits.Fallen,
    Distress = ConditionBits.Distress,
    MotionlessAlarm = ConditionBits.MotionlessAlarm,
    EvacuationOrdered = ConditionBits.EvacuationOrdered,
    EvacuationAcknowledged = ConditionBits.EvacuationAcknowledged,
    ImuMissing = ConditionBits.ImuMissing,
    BarometerMissing = ConditionBits.BarometerMissing,
    PressureRejected = ConditionBits.PressureRejected,
    BatteryLow = ConditionBits.BatteryLow,
    Overrun = ConditionBits.Overrun,

    /// <summary>Taken off, and about to sleep.</summary>
    Sleeping = ConditionBits.Sleeping,
    MotionlessPreAlarm = ConditionBits.MotionlessPreAlarm,
}

internal sealed record Stride : WearerEvent
{
    public required int Boot { get; init; }

    /// <summary>Counts from the boot, so a jump shows that strides were missed.</summary>
    public required long Number { get; init; }

    public double LengthM { get; init; }

    /// <summary>Anticlockwise seen from above.</summary>
    public double TurnRad { get; init; }
}

/// <summary>One sample of the lab stream. Null means no new reading.</summary>
internal sealed record RawSample : WearerEvent
{
    public required int Boot { get; init; }

    public required long Index { get; init; }

    public double UptimeS { get; init; }

    /// <summary>False when the IMU gave no sample. The two vectors are then zero.</summary>
    public bool HasMotion { get; init; } = true;

    public Vector3 AccelerationMps2 { get; init; }

    public Vector3 AngularRateRadps { get; init; }

    public Vector3? MagneticFieldUt { get; init; }

    public double? PressurePa { get; init; }

    public bool IsInStance { get; init; }
}

/// <summary>The wearable's own counters and the link's, every few seconds.</summary>
internal sealed record DeviceStatus : WearerEvent
{
    public int? BatteryPercent { get; init; }

    public int LoadPercent { get; init; }

    public int FifoOverruns { get; init; }

    public int BusErrors { get; init; }

    public int? RssiDbm { get; init; }

    /// <summary>Readings that were missed and could not be back-filled.</summary>
    public long LostReadings { get; init; }

    /// <summary>Readings that were missed and are still to be back-filled.</summary>
    public long PendingReadings { get; init; }

    /// <summary>Gaps in the lab stream, which has no history.</summary>
    public long LostRawSamples { get; init; }

    public int LinkDrops { get; init; }

    /// <summary>Another team enrolled it, so this host can listen but not command, not even to evacuate.</summary>
    public bool HasOtherKey { get; init; }
}

internal sealed record LinkChange : WearerEvent
{
    public required bool IsConnected { get; init; }
}
