namespace Aed.Recordings;

/// <summary>Something a recording holds besides motion and pressure, on the same clock as its samples.</summary>
internal abstract record Observation(double TimeS);

internal enum RadioKind
{
    Wifi,
    Ble,
}

/// <summary>One transmitter in a scan. Rows of one scan share TimeS; a stale entry has an older LastSeenS.</summary>
internal sealed record RadioObservation(double TimeS, RadioKind Kind, string Address, float RssiDbm, double LastSeenS)
    : Observation(TimeS);

internal sealed record GnssFix(double TimeS, double LatitudeDeg, double LongitudeDeg, double AccuracyM) : Observation(TimeS);

/// <summary>An NFC or RFID tag that was touched.</summary>
internal sealed record TagRead(double TimeS, string TagId) : Observation(TimeS);

/// <summary>A surveyor's mark in a floor plan's metres, y north.</summary>
internal sealed record PlanWaypoint(double TimeS, double XM, double YM) : Observation(TimeS);

/// <summary>A surveyor's mark in WGS84.</summary>
internal sealed record GeoWaypoint(double TimeS, double LatitudeDeg, double LongitudeDeg, int Floor) : Observation(TimeS);
