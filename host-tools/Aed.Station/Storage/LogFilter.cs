namespace Aed.Station.Storage;

/// <summary>Which part of the log to read. Null means no limit.</summary>
internal sealed record LogFilter(string? WearerId = null, DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    public DateTimeOffset Start => From ?? DateTimeOffset.MinValue;

    public DateTimeOffset End => To ?? DateTimeOffset.MaxValue;

    public bool Includes(string wearerId) => WearerId is null || WearerId == wearerId;
}
