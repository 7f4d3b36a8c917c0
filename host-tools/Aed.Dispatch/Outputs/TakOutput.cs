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

    private readonly Uri address;
    private readonly TlsFiles tls;
    private readonly TimeProvider time;
    private readonly Action<string> report;
    private readonly LatestReports reports = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task sending;
    private Socket? socket;
    private Stream? stream;
    private IPEndPoint? destination;
    private bool isFailing;
    private bool hasReportedNoPosition;

    public TakOutput(Uri address, TlsFiles tls, TimeProvider time, Action<string> report)
    {
        (this.address, this.tls, this.time, this.report) = (address, tls, time, report);
        sending = Together.RunAsync(stop.Token, SendRegularlyAsync);
    }

    public static Uri ParseAddress(string text)
    {
        var address = ServerAddress.Parse(text, "TAK", "udp", "tcp", "tls");
        return address.Port > 0 ? address : throw new UserException("The TAK address needs a port, as in udp://HOST:6969.");
    }

    public void Publish(WearerReport report) => reports.Put(report);

    public void Publish(AlertReport alert) => reports.Put(alert.Wearer);

    /// <summary>TAK lets the last event go stale by itself.</summary>
    public void Forget(string wearerId) => reports.Remove(wearerId);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await sending;
        Disconnect();
        stop.Dispose();
    }

    /// <summary>A TAK server sends every client the whole picture, and drops one that does not read it.</summary>
    private static async Task DiscardIncomingAsync(Stream from) =>
        await from.CopyToAsync(Stream.Null).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task SendRegularlyAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(LatestReports.SendInterval, time);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            foreach (var wearer in reports.TakeAll())
            {
                if (!await TrySendAsync(wearer, cancellation))
                {
                    reports.PutBack(wearer);
                    break;
                }
            }
        }
    }

    private async Task<bool> TrySendAsync(WearerReport wearer, CancellationToken cancellation)
    {
        if (CursorOnTarget.Write(wearer, time.GetUtcNow()) is not { } xml)
        {
            ReportNoPosition();
            return true;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(NetworkTimeout);
        try
        {
            await SendAsync(Encoding.UTF8.GetBytes(xml), deadline.Token);
            isFailing = false;
            return true;
        }
        catch (Exception problem) when (!cancellation.IsCancellationRequested
            && problem is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            if (!isFailing)
            {
                report($"Cannot reach TAK at {address.Authority}, which will be tried again: {problem.Message}");
            }

            isFailing = true;
            Disconnect();
            return false;
        }
    }

    private async Task SendAsync(byte[] message, CancellationToken cancellation)
    {
        if (address.Scheme == "udp")
        {
            await SendDatagramAsync(message, cancellation);
            return;
        }

        if (stream is null)
        {
            socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            await socket.ConnectAsync(address.IdnHost, address.Port, cancellation);
            stream = new NetworkStream(socket);
            if (address.Scheme == "tls")
            {
                var secured = new SslStream(stream);
                stream = secured;
                await secured.AuthenticateAsClientAsync(tls.ToStreamOptions(address.IdnHost), cancellation);
            }

            _ = DiscardIncomingAsync(stream);
        }

        await stream.WriteAsync(message, cancellation);
    }

    private async Task SendDatagramAsync(byte[] message, CancellationToken cancellation)
    {
        if (socket is null)
        {
            // IPv4 multicast, which TAK devices listen to, needs a socket of that family.
            var host = (await Dns.GetHostAddressesAsync(address.IdnHost, cancellation)).MinBy(found => found.AddressFamily)!;
            socket = new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            destination = new IPEndPoint(host, address.Port);
        }

        await socket.SendToAsync(message, destination!, cancellation);
    }

    private void ReportNoPosition()
    {
        if (!hasReportedNoPosition)
        {
            report("Wearers are left out of TAK while their site has no \"position\".");
        }

        hasReportedNoPosition = true;
    }

    private void Disconnect()
    {
        stream?.Dispose();
        socket?.Dispose();
        (stream, socket) = (null, null);
    }
}
