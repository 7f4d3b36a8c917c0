using System.Collections.Concurrent;
using Aed.Link;

namespace Aed.Bluetooth.Browser;

/// <summary>A link to one wearable through a page's Web Bluetooth.</summary>
internal sealed class BrowserConnection(BrowserPage page, string device, int link) : IGattConnection
{
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<Guid, Action<byte[]>> _subscribers = new();

    public Task Closed => _closed.Task;

    public int? RssiDbm => null;

    public Task ConnectAsync(CancellationToken cancellation) => AskAsync(new("connect") { Device = device }, cancellation);

    /// <summary>Web Bluetooth has no call for this: the system pairs when a write first needs it.</summary>
    public Task PairAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation) =>
        AskAsync(new("read") { Characteristic = characteristic }, cancellation);

    public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation) =>
        AskAsync(new("write") { Characteristic = characteristic, Value = value }, cancellation);

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation)
    {
        _subscribers[characteristic] = onNotification;
        return AskAsync(new("subscribe") { Characteristic = characteristic }, cancellation);
    }

    public void Notify(Guid characteristic, byte[] value) => _subscribers.GetValueOrDefault(characteristic)?.Invoke(value);

    public void MarkClosed() => _closed.TrySetResult();

    public async ValueTask DisposeAsync()
    {
        MarkClosed();
        await page.CloseLinkAsync(link);
    }

    private Task<byte[]> AskAsync(BridgeRequest request, CancellationToken cancellation) => Closed.IsCompleted
        ? Task.FromException<byte[]>(new LinkLostException("The link has dropped."))
        : page.AskAsync(request with { Link = link }, cancellation);
}
