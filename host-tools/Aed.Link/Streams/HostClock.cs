namespace Aed.Link.Streams;

/// <summary>Time since the start, which setting the computer's clock does not disturb, beside the date.</summary>
internal sealed class HostClock(TimeProvider time)
{
    private readonly long _start = time.GetTimestamp();

    public TimeProvider Provider => time;

    public TimeSpan Now => time.GetElapsedTime(_start);

    public DateTimeOffset Date => time.GetUtcNow();
}
