using System.Diagnostics;
using System.Net;
using Aed.Common;
using Aed.Gateway;
using Aed.Link;

namespace Aed.Integrations.Tests.Gateways;

public sealed class BrokerAccessTests : IDisposable
{
    private static readonly NetworkCredential Login = new("lobby", "pass word");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Readings_travel_over_TLS_with_a_password_and_a_client_certificate()
    {
        var (server, client) = (new TestCertificate(_folder, "broker"), new TestCertificate(_folder, "client"));
        using var broker = new Mosquitto(
            [.. Serving(server), PasswordFile(), $"cafile {client.PublicPath}", "require_certificate true"]);
        var settings = broker.Settings with
        {
            UsesTls = true,
            Credentials = Login,
            Tls = TlsFiles.Load(server.PublicPath, client.WithKeyPath),
        };
        await using var console = new TestConsole(settings);
        await using var gateway = new TestGateway(settings, _folder);

        gateway.HearReadings(0, 1);

        await Running.Until(() => console.Readings.Count > 0);
        Assert.Equal(Examples.Reading(), console.Readings[0] with { IsBackfill = false });
    }

    [Fact]
    public async Task The_documented_access_list_lets_everything_through_and_confines_a_gateway_to_its_own_topics()
    {
        string list = Examples.FromManual("gateways.md", "text");
        using var broker = new Mosquitto(PasswordFile(), $"acl_file {_folder.Write("acl", list)}");
        await using var gateway = new TestGateway(broker.Settings with { Credentials = Login }, _folder);
        await using var misnamed = new TestGateway(broker.Settings with { Credentials = Login }, _folder, "roof");
        gateway.HearReadings(0, 1);
        gateway.Radio.Hear(Examples.Link(true));
        await using var console = new TestConsole(
            broker.Settings with { Credentials = new("console", Login.Password) },
            log: new ScriptedLog { Erasures = [new Erasure("other", Examples.Now)] });

        await Running.Until(() => console.Readings.Count > 0 && console.HasReported("online") && console.IsWearerInReach);
        await Running.Until(() => console.HasReported("deleted wearers"));
        await Running.Until(() => misnamed.Reports.Any(report => report.Contains("access list")));

        Assert.Equal(
            CommandOutcome.Accepted,
            await console.Source.SendAsync(Examples.WearerId, new ZeroCommand(), CancellationToken.None));
    }

    [Fact]
    public async Task A_missing_or_wrong_password_is_named()
    {
        using var broker = new Mosquitto(PasswordFile());

        Assert.Contains("wants a user name", await RefusalOf(broker.Settings));
        Assert.Contains(
            "refused the user name or password", await RefusalOf(broker.Settings with { Credentials = new("lobby", "wrong") }));
    }

    [Fact]
    public async Task A_certificate_from_another_authority_is_refused()
    {
        using var broker = new Mosquitto([.. Serving(new TestCertificate(_folder, "broker")), "allow_anonymous true"]);
        var other = TlsFiles.Load(new TestCertificate(_folder, "other").PublicPath, null);

        Assert.Contains("not trusted", await RefusalOf(broker.Settings with { UsesTls = true }));
        Assert.Contains("not trusted", await RefusalOf(broker.Settings with { UsesTls = true, Tls = other }));
    }

    [Fact]
    public async Task A_certificate_for_another_name_is_refused()
    {
        var certificate = new TestCertificate(_folder, "broker", isForLoopback: false);
        using var broker = new Mosquitto([.. Serving(certificate), "allow_anonymous true"]);

        Assert.Contains(
            "not trusted",
            await RefusalOf(broker.Settings with { UsesTls = true, Tls = TlsFiles.Load(certificate.PublicPath, null) }));
    }

    [Theory]
    [InlineData("mqtt://broker.invalid", "broker.invalid", 1883, false)]
    [InlineData("mqtts://broker.invalid", "broker.invalid", 8883, true)]
    [InlineData(" MQTT://[::1]:1884/ ", "::1", 1884, false)]
    public void Addresses_take_the_usual_ports(string text, string host, int port, bool usesTls) =>
        Assert.Equal(new BrokerSettings(host, port, usesTls), BrokerSettings.Parse(text));

    [Theory]
    [InlineData("mqtt://user:hunter2@broker.invalid")]
    [InlineData("user:hunter2@broker.invalid")]
    [InlineData("http://broker.invalid/hunter2")]
    public void A_bad_address_is_refused_without_being_repeated(string text) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<UserException>(() => BrokerSettings.Parse(text)).Message);

    [Fact]
    public void Credentials_are_read_as_Windows_saves_them()
    {
        var read = BrokerSettings.ReadCredentials(_folder.Write("login.txt", "\uFEFFlobby\r\npass word\r\n\r\n"));

        Assert.Equal((Login.UserName, Login.Password), (read.UserName, read.Password));
        Assert.Throws<UserException>(() => BrokerSettings.ReadCredentials(_folder.Write("short.txt", "lobby")));
        Assert.Contains(
            "not a PEM", Assert.Throws<UserException>(() => TlsFiles.Load(_folder.PathOf("short.txt"), null)).Message);
    }

    private static string[] Serving(TestCertificate certificate) =>
        [$"certfile {certificate.PublicPath}", $"keyfile {certificate.WithKeyPath}"];

    private static async Task<string> RefusalOf(BrokerSettings broker)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        var source = new BrokerSource(new BrokerSourceSettings(broker, "drill-tower"), TimeProvider.System);
        return (await Assert.ThrowsAsync<UserException>(() => source.RunAsync(_ => { }, patience.Token))).Message;
    }

    private string PasswordFile()
    {
        string path = _folder.Write("passwords", $"lobby:{Login.Password}\nconsole:{Login.Password}\n");
        using var hashing = Process.Start("mosquitto_passwd", ["-U", path]);
        hashing.WaitForExit();
        return $"password_file {path}";
    }
}
