using System.Numerics;
using Aed.Firmware.Estimation;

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

    public double UptimeS { get; init; }

    public bool IsBackfill { get; init; }

    public double HeightM { get; init; }

    public double SigmaM { get; init; }

    /// <summary>Null while unanchored.</summary>
    public int? Floor { get; init; }

    public bool IsFloorCertain { get; init; }

    public Activity Activity { get; init; }

    public long Steps { get; init; }

    public double MotionlessS { get; init; }

    public Conditions Conditions { get; init; }
}

[Flags]
internal enum Conditions
{
    None = 0,
    Lying = 1 << 0,
    Fallen = 1 << 1,
    Distress = 1 << 2,
    MotionlessAlarm = 1 << 3,
    EvacuationOrdered = 1 << 4,
    EvacuationAcknowledged = 1 << 5,
    ImuMissing = 1 << 6,
    BarometerMissing = 1 << 7,
    PressureRejected = 1 << 8,
    BatteryLow = 1 << 9,
    Overrun = 1 << 10,

    /// <summary>Taken off, and about to sleep.</summary>
    Sleeping = 1 << 11,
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
}

internal sealed record LinkChange : WearerEvent
{
    public required bool IsConnected { get; init; }
}
