namespace Aed.Integrations.Tests;

/// <summary>Real time and real time-outs, but what repeats does so ten times as often: heartbeats and checkpoints.</summary>
internal sealed class HurriedClock : TimeProvider
{
    private const int Haste = 10;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        period == Timeout.InfiniteTimeSpan
            ? base.CreateTimer(callback, state, dueTime, period)
            : base.CreateTimer(callback, state, dueTime / Haste, period / Haste);
}
