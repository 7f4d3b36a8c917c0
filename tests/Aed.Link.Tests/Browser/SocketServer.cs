using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Aed.Bluetooth;

namespace Aed.Link.Tests;

/// <summary>Hands each WebSocket on a free loopback port to a <see cref="BrowserRadio"/>, as the console's server does.</summary>
internal sealed class SocketServer : IDisposable
{
    private const string KeyHeader = "sec-websocket-key:";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private CancellationTokenSource _sockets = new();

    public SocketServer()
    {
        _listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public BrowserRadio Radio { get; } = new();

    public Uri Url => new($"ws://{_listener.LocalEndpoint}/");

    public void CutSockets() => Interlocked.Exchange(ref _sockets, new()).Cancel();

    public void Dispose()
    {
        _listener.Dispose();
        _sockets.Cancel();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync());
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var reader = new StreamReader(client.GetStream());
        string key = "";
        while (await reader.ReadLineAsync() is { Length: > 0 } header)
        {
            key = header.StartsWith(KeyHeader, StringComparison.OrdinalIgnoreCase) ? header[KeyHeader.Length..].Trim() : key;
        }

#pragma warning disable CA5350 // RFC 6455 prescribes SHA-1 for the handshake.
        string accept =
            Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
#pragma warning restore CA5350
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
            "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            + $"Sec-WebSocket-Accept: {accept}\r\n\r\n"));
        using var socket = WebSocket.CreateFromStream(client.GetStream(), new WebSocketCreationOptions { IsServer = true });
        await Radio.ServeAsync(socket, _sockets.Token);
    }
}
