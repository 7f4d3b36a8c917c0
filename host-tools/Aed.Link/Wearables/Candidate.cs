using Aed.Link.Anchoring;

namespace Aed.Link.Wearables;

/// <summary>
/// An address that advertises as a wearable, and when it is next worth connecting to. Times are since the start.
/// </summary>
internal sealed class Candidate(string address)
{
    private static readonly TimeSpan FirstBackOff = TimeSpan.FromSeconds(0.5);

    // A wearer in trouble at the edge of range must not wait long for the next try.
    private static readonly TimeSpan LongestBackOff = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan SteadyLink = TimeSpan.FromSeconds(10);

    // Short enough to be done before a wearable without a host turns to scanning for beacons.
    private static readonly TimeSpan LongestMeasuring = TimeSpan.FromSeconds(1.9);

    private TimeSpan _backOff;
    private TimeSpan _notBefore;
    private TimeSpan? _measuredSince;

    public string Address { get; } = address;

    public SignalWindow Signal { get; } = new();

    /// <summary>Whether its advertisements come with a signal strength. A browser's do not.</summary>
    public bool IsMeasurable { get; private set; }

    public TimeSpan SeenAt { get; private set; }

    /// <summary>The running attempt, which lasts as long as the link that it makes.</summary>
    public Task Attempt { get; set; } = Task.CompletedTask;

    public void Note(Sighting sighting, TimeSpan now)
    {
        SeenAt = now;
        if (sighting.RssiDbm is { } rssiDbm)
        {
            IsMeasurable = true;
            Signal.Add(rssiDbm, now);
        }
    }

    public bool IsDue(TimeSpan now) => Attempt.IsCompleted && now >= _notBefore;

    /// <summary>
    /// Whether to hear a few more advertisements first. They stop once it is connected, and anchoring needs several.
    /// </summary>
    public bool IsBeingMeasured(TimeSpan now)
    {
        _measuredSince ??= now;
        if (Signal.IsPromising() && now - _measuredSince < LongestMeasuring)
        {
            return true;
        }

        _measuredSince = null;
        return false;
    }

    public void BackOff(TimeSpan linkLasted, TimeSpan now)
    {
        _backOff = linkLasted >= SteadyLink
            ? TimeSpan.Zero
            : TimeSpan.FromTicks(Math.Clamp(2 * _backOff.Ticks, FirstBackOff.Ticks, LongestBackOff.Ticks));
        _notBefore = now + _backOff;
    }

    /// <summary>Leaves it to others for a while, since a wearable serves one host at a time.</summary>
    public void LeaveUntil(TimeSpan time) => _notBefore = time;
}
