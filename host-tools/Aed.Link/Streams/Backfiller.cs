using Aed.Firmware.Protocol;
using Aed.Link.Wearables;

namespace Aed.Link.Streams;

/// <summary>
/// Asks, over one link, for whatever the stream is owed: after a drop, or when single notifications go missing.
/// </summary>
internal sealed class Backfiller(WearableClient client, WearerStream stream, HostClock clock)
{
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(3);

    private volatile bool _isBeingServed;
    private long _heardAtTicks;

    public void NoteFrame() => Volatile.Write(ref _heardAtTicks, clock.Now.Ticks);

    /// <summary>
    /// The wearable ends each request so. BlueZ and browsers also echo a plain read of the progress as a notification,
    /// which only makes the rest be asked for again.
    /// </summary>
    public void NoteEnd(ProgressFrame progress)
    {
        stream.Note(progress);
        _isBeingServed = false;
    }

    public async Task StepAsync(CancellationToken cancellation)
    {
        if (_isBeingServed)
        {
            if (clock.Now.Ticks - Volatile.Read(ref _heardAtTicks) < Stall.Ticks)
            {
                return;
            }

            // The notification that ends a request can be lost like any other.
            NoteEnd(await client.ReadProgressAsync(cancellation));
        }

        if (stream.NextRequest() is { } request)
        {
            NoteFrame();
            _isBeingServed = true;
            await client.RequestHistoryAsync(request, cancellation);
        }
    }
}
