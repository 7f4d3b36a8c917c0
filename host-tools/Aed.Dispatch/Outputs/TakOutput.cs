using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using Aed.Common;
using Aed.Dispatch.Formats;
using Aed.Dispatch.Outputs;
using Aed.Gateway;

namespace Aed.Dispatch;

/// <summary>Sends each wearer's latest position to TAK once a second, over UDP, TCP or TLS.</summary>
internal sealed class TakOutput : IOutput
{
    private static readonly TimeSpan NetworkTimeout = TimeSpan.FromSeconds(10);

    private readonly Uri _address;
    private readonly TlsFiles _tls;
    private readonly TimeProvider _time;
    private readonly Action<string> _report;
    private readonly LatestReports _reports = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _sending;
    private Socket? _socket;
    private Stream? _stream;
    private IPEndPoint? _destination;
    private bool _isFailing;
    private bool _hasReportedNoPosition;

    public TakOutput(Uri address, TlsFiles tls, TimeProvider time, Action<string> report)
    {
        (_address, _tls, _time, _report) = (address, tls, time, report);
        _sending = Together.RunAsync(_stop.Token, SendRegularlyAsync);
    }

    public static Uri ParseAddress(string text)
    {
        var address = ServerAddress.Parse(text, "TAK", "udp", "tcp", "tls");
        return address.Port > 0 ? address : throw new UserException("The TAK address needs a port, as in udp://HOST:6969.");
    }

    public void Publish(WearerReport report) => _reports.Put(report);

    public void Publish(AlertReport alert) => _reports.Put(alert.Wearer);

    /// <summary>TAK lets the last event go stale by itself.</summary>
    public void Forget(string wearerId) => _reports.Remove(wearerId);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _sending;
        Disconnect();
        _stop.Dispose();
    }

    /// <summary>A TAK server sends every client the whole picture, and drops one that does not read it.</summary>
    private static async Task DiscardIncomingAsync(Stream from) =>
        await from.CopyToAsync(Stream.Null).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task SendRegularlyAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(LatestReports.SendInterval, _time);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            foreach (var wearer in _reports.TakeAll())
            {
                if (!await TrySendAsync(wearer, cancellation))
                {
                    _reports.PutBack(wearer);
                    break;
                }
            }
        }
    }

    private async Task<bool> TrySendAsync(WearerReport wearer, CancellationToken cancellation)
    {
        if (CursorOnTarget.Write(wearer, _time.GetUtcNow()) is not { } xml)
        {
            ReportNoPosition();
            return true;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(NetworkTimeout);
        try
        {
            await SendAsync(Encoding.UTF8.GetBytes(xml), deadline.Token);
            _isFailing = false;
            return true;
        }
        catch (Exception problem) when (!cancellation.IsCancellationRequested
            && problem is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            if (!_isFailing)
            {
                _report($"Cannot reach TAK at {_address.Authority}, which will be tried again: {problem.Message}");
            }

            _isFailing = true;
            Disconnect();
            return false;
        }
    }

    private async Task SendAsync(byte[] message, CancellationToken cancellation)
    {
        if (_address.Scheme == "udp")
        {
            await SendDatagramAsync(message, cancellation);
            return;
        }

        if (_stream is null)
        {
            _socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            await _socket.ConnectAsync(_address.IdnHost, _address.Port, cancellation);
            _stream = new NetworkStream(_socket);
            if (_address.Scheme == "tls")
            {
                var secured = new SslStream(_stream);
                _stream = secured;
                await secured.AuthenticateAsClientAsync(_tls.ToStreamOptions(_address.IdnHost), cancellation);
            }

            _ = DiscardIncomingAsync(_stream);
        }

        await _stream.WriteAsync(message, cancellation);
    }

    private async Task SendDatagramAsync(byte[] message, CancellationToken cancellation)
    {
        if (_socket is null)
        {
            // IPv4 multicast, which TAK devices listen to, needs a socket of that family.
            var host = (await Dns.GetHostAddressesAsync(_address.IdnHost, cancellation)).MinBy(found => found.AddressFamily)!;
            _socket = new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            _destination = new IPEndPoint(host, _address.Port);
        }

        await _socket.SendToAsync(message, _destination!, cancellation);
    }

    private void ReportNoPosition()
    {
        if (!_hasReportedNoPosition)
        {
            _report("Wearers are left out of TAK while their site has no \"position\".");
        }

        _hasReportedNoPosition = true;
    }

    private void Disconnect()
    {
        _stream?.Dispose();
        _socket?.Dispose();
        (_stream, _socket) = (null, null);
    }
}
