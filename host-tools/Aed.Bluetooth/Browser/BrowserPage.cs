using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text.Json;
using Aed.Link;

namespace Aed.Bluetooth.Browser;

/// <summary>One open page that runs web-bluetooth.js, and the wearables that its user has chosen.</summary>
internal sealed class BrowserPage(WebSocket socket) : IDisposable
{
    private const int MaxMessageBytes = 4096;
    private const int MaxWearables = 64;

    private readonly ConcurrentDictionary<string, Sighting> _chosen = new();
    private readonly ConcurrentDictionary<int, TaskCompletionSource<BridgeReport>> _awaitedReplies = new();
    private readonly ConcurrentDictionary<int, BrowserConnection> _links = new();
    private readonly SemaphoreSlim _sending = new(1);
    private volatile bool _isClosed;
    private int _lastId;

    public IEnumerable<Sighting> Chosen => _chosen.Values;

    public bool HasChosen(string device) => _chosen.ContainsKey(device);

    /// <summary>Runs until the page goes away or sends something that web-bluetooth.js would not.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        byte[] buffer = new byte[MaxMessageBytes];
        try
        {
            await SendAsync(new BridgeRequest("hello") { Services = WearableGatt.Services });
            while (await ReceiveAsync(buffer, cancellation) is { } report)
            {
                Handle(report);
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellation);
        }
        catch (Exception problem)
            when (problem is WebSocketException or JsonException or LinkLostException or OperationCanceledException)
        {
            socket.Abort();
        }
    }

    public BrowserConnection NewLink(string device)
    {
        int link = Interlocked.Increment(ref _lastId);
        return _links[link] = new BrowserConnection(this, device, link);
    }

    public async Task CloseLinkAsync(int link)
    {
        _links.TryRemove(link, out _);
        try
        {
            await SendAsync(new BridgeRequest("disconnect") { Link = link });
        }
        catch (LinkLostException)
        {
            // A page that has gone has dropped its links too.
        }
    }

    public async Task<byte[]> AskAsync(BridgeRequest request, CancellationToken cancellation)
    {
        int id = Interlocked.Increment(ref _lastId);
        var awaited = _awaitedReplies[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            await SendAsync(request with { Id = id });
            var reply = await awaited.Task.WaitAsync(cancellation);
            return reply.Kind switch
            {
                "done" => reply.Value ?? [],

                // Browsers do not pass on the ATT error code.
                "refused" => throw new GattRefusedException(AttErrors.Unlikely, reply.Text ?? "The wearable refused."),
                _ => throw new LinkLostException(reply.Text ?? "The link has dropped."),
            };
        }
        finally
        {
            _awaitedReplies.TryRemove(id, out _);
        }
    }

    public void Dispose()
    {
        _isClosed = true;
        foreach (var awaited in _awaitedReplies.Values)
        {
            awaited.TrySetException(PageClosed());
        }

        foreach (var link in _links.Values)
        {
            link.MarkClosed();
        }
    }

    private static LinkLostException PageClosed(Exception? cause = null) =>
        new("The page that lent its Bluetooth has closed.", cause);

    private void Handle(BridgeReport report)
    {
        switch (report)
        {
            case { Kind: "chosen", Device: { } device } when _chosen.Count < MaxWearables:
                _chosen[device] = new Sighting(device, report.Text, RssiDbm: null);
                break;
            case { Kind: "notification", Value: { } value }:
                _links.GetValueOrDefault(report.Link)?.Notify(report.Characteristic, value);
                break;
            case { Kind: "closed" }:
                _links.GetValueOrDefault(report.Link)?.MarkClosed();
                break;
            default:
                _awaitedReplies.GetValueOrDefault(report.Id)?.TrySetResult(report);
                break;
        }
    }

    private async Task<BridgeReport?> ReceiveAsync(byte[] buffer, CancellationToken cancellation)
    {
        for (int length = 0; length < buffer.Length;)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), cancellation);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return null;
            }

            if (part.EndOfMessage)
            {
                return JsonSerializer.Deserialize(buffer.AsSpan(0, length), BridgeJson.Default.BridgeReport);
            }
        }

        throw new JsonException($"A message is longer than {MaxMessageBytes} bytes.");
    }

    // Takes no token: cancelling a send aborts the socket, and with it every other wearable's link.
    private async Task SendAsync(BridgeRequest request)
    {
        await _sending.WaitAsync();
        try
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            byte[] json = JsonSerializer.SerializeToUtf8Bytes(request, BridgeJson.Default.BridgeRequest);
            await socket.SendAsync(json, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }
        catch (Exception problem) when (problem is WebSocketException or ObjectDisposedException or OperationCanceledException)
        {
            throw PageClosed(problem);
        }
        finally
        {
            _sending.Release();
        }
    }
}
