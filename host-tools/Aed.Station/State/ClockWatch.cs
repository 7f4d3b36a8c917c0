namespace Aed.Station.State;

/// <summary>
/// Notices the computer's clock being set back, after which every remembered moment would seem more recent than it is.
/// A jump forward, as after sleep, only makes things older, which is safe. Not thread-safe.
/// </summary>
internal sealed class ClockWatch(TimeProvider time)
{
    private static readonly TimeSpan SmallestStep = TimeSpan.FromSeconds(1);

    private (DateTimeOffset Date, long Timestamp) _last = (time.GetUtcNow(), time.GetTimestamp());

    /// <returns>The time, and how far the clock was set back since the last call, if it was.</returns>
    public (DateTimeOffset Now, TimeSpan? StepBack) Read()
    {
        // Measured between the two dates, so that a thread which is held up cannot look like a step.
        var elapsed = time.GetElapsedTime(_last.Timestamp);
        var now = time.GetUtcNow();
        var step = _last.Date + elapsed - now;
        _last = (now, time.GetTimestamp());
        return (now, step >= SmallestStep ? step : null);
    }
}
