namespace Aed.Station.Tests.Support;

/// <summary>A computer's clock. Setting it moves the date, and neither timers nor timestamps.</summary>
internal sealed class SettableClock(TimeProvider steady) : TimeProvider
{
    private long _leadTicks;

    public override long TimestampFrequency => steady.TimestampFrequency;

    public void Move(double seconds) => Interlocked.Add(ref _leadTicks, TimeSpan.FromSeconds(seconds).Ticks);

    public override DateTimeOffset GetUtcNow() => steady.GetUtcNow().AddTicks(Interlocked.Read(ref _leadTicks));

    public override long GetTimestamp() => steady.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        steady.CreateTimer(callback, state, dueTime, period);
}
