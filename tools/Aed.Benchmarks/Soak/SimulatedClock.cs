using Microsoft.Extensions.Time.Testing;

namespace Aed.Benchmarks.Soak;

/// <summary>
/// A clock that is moved by hand and may be read from any thread. Reading a FakeTimeProvider also fires its due timers,
/// on the reader's thread and under the reader's locks, which can deadlock code that is sound on a real clock.
/// </summary>
internal sealed class SimulatedClock(DateTimeOffset start) : TimeProvider
{
    private readonly FakeTimeProvider _timers = new(start);
    private long _nowTicks = start.UtcTicks;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Volatile.Read(ref _nowTicks);

    public override DateTimeOffset GetUtcNow() => new(GetTimestamp(), TimeSpan.Zero);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        _timers.CreateTimer(callback, state, dueTime, period);

    public void Advance(TimeSpan duration)
    {
        Interlocked.Add(ref _nowTicks, duration.Ticks);
        _timers.Advance(duration);
    }
}
