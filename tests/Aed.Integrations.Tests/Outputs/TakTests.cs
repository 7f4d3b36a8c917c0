using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using System.Xml.Linq;
using Aed.Dispatch;
using Aed.Dispatch.Formats;
using Aed.Gateway;

namespace Aed.Integrations.Tests.Outputs;

public sealed class TakTests : IDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromSeconds(90));
    private readonly ConcurrentQueue<string> _reports = new();

    public void Dispose() => _patience.Dispose();

    [Fact]
    public void An_event_has_the_tracked_position_and_goes_stale_with_its_reading_unless_an_alert_is_open()
    {
        var report = Examples.Report() with { Position = new PlanPosition(0, 16.903, 2), OpenAlerts = ["distress"] };

        var root = XElement.Parse(CursorOnTarget.Write(report, Examples.Now.AddSeconds(2))!);

        Assert.Equal(
            "version=2.0 uid=AED-02AED0000001 type=a-f-G how=m-f time=2026-03-01T12:00:02.000Z start=2026-03-01T12:00:00.000Z "
            + "stale=2026-03-01T12:00:32.000Z",
            Attributes(root));
        Assert.Equal("lat=40.7000000 lon=-73.9998000 hae=-13.0 ce=2.0 le=1.2", Attributes(root.Element("point")!));
        Assert.Equal("ALERT: distress. Floor 2A. Drill tower", root.Descendants("remarks").Single().Value);
        Assert.Contains("stale=\"2026-03-01T12:00:30.000Z", CursorOnTarget.Write(Examples.Report(), Examples.Now.AddSeconds(2)));
    }

    [Fact]
    public void What_is_not_known_is_marked_and_so_is_a_simulation()
    {
        var report = Examples.Report() with { Reading = Examples.Reading() with { Floor = null }, IsSimulated = true };

        var root = XElement.Parse(CursorOnTarget.Write(report, Examples.Now)!);

        Assert.Equal("s", root.Attribute("opex")?.Value);
        Assert.Equal("lat=40.7000000 lon=-74.0000000 hae=9999999.0 ce=30.0 le=9999999.0", Attributes(root.Element("point")!));
        Assert.Null(CursorOnTarget.Write(report with { Site = Examples.BareSite }, Examples.Now));
    }

    [Fact]
    public async Task An_event_arrives_as_one_datagram()
    {
        using var receiver = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        await using var output = Open($"udp://{receiver.Client.LocalEndPoint}");

        output.Publish(Examples.Report());

        Assert.Equal("Engine 1 nozzle", Callsign((await receiver.ReceiveAsync(_patience.Token)).Buffer));
    }

    [Fact]
    public async Task A_server_that_starts_late_gets_the_latest_report_over_TLS()
    {
        using var folder = new ScratchFolder();
        var (server, client) = (new TestCertificate(folder, "tak"), new TestCertificate(folder, "client"));
        using var listener = new TcpListener(IPAddress.Loopback, Mosquitto.FreePort());
        await using var output = Open($"tls://{listener.LocalEndpoint}", TlsFiles.Load(server.PublicPath, client.WithKeyPath));
        output.Publish(Examples.Report());
        await Running.Until(() => !_reports.IsEmpty);
        output.Publish(Examples.Report() with { Name = "Renamed" });
        listener.Start();

        using var connection = await listener.AcceptTcpClientAsync(_patience.Token);
        await using var stream = new SslStream(connection.GetStream());
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificate = TlsFiles.Load(null, server.WithKeyPath).ClientCertificate,
            ClientCertificateRequired = true,
            RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate?.Subject == "CN=client",
        };
        await stream.AuthenticateAsServerAsync(options, _patience.Token);
        byte[] buffer = new byte[4096];
        var callsigns = new List<string>();
        while (!callsigns.Contains("Renamed"))
        {
            callsigns.Add(Callsign(buffer[..await stream.ReadAsync(buffer, _patience.Token)]));
        }

        Assert.Contains("Cannot reach TAK", Assert.Single(_reports));
    }

    [Fact]
    public async Task A_site_without_a_position_is_reported()
    {
        using var receiver = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        await using var output = Open($"udp://{receiver.Client.LocalEndPoint}");

        output.Publish(Examples.Report() with { Site = Examples.BareSite });

        await Running.Until(() => !_reports.IsEmpty);
        Assert.Contains("no \"position\"", Assert.Single(_reports));
        Assert.Equal(0, receiver.Available);
    }

    private static string Attributes(XElement element) =>
        string.Join(' ', element.Attributes().Select(item => $"{item.Name}={item.Value}"));

    private static string Callsign(byte[] xml) =>
        XElement.Parse(Encoding.UTF8.GetString(xml)).Descendants("contact").Single().Attribute("callsign")!.Value;

    private TakOutput Open(string address, TlsFiles? tls = null) =>
        new(TakOutput.ParseAddress(address), tls ?? TlsFiles.None, TimeProvider.System, _reports.Enqueue);
}
