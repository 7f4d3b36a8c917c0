using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Aed.Link;
using Aed.Link.Tests.StandIn;
using Aed.Station.State;
using Aed.Station.Storage;

namespace Aed.Cli.Tests;

/// <summary>aed log, export and console. None of these runs reaches the system's bus.</summary>
public sealed class StationCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Data => _folder.PathOf("log");

    private string KeyPath => _folder.PathOf("team.key");

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task A_technician_logs_raw_samples_over_BlueZ_then_exports_and_replays_them()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        using var stop = new CancellationTokenSource();
        using var output = new SharedText();
        var logging = CommandRunner.RunAsync(
            ["log", "--raw", "--note", "Bench", "--data", Data, "--dbus", rig.BusAddress, "--team-key", KeyPath],
            output, output, stop.Token);
        await rig.Live.Until(
            () => logging.IsCompleted || (Count("raw_samples") > 100 && output.Contains(wearable.Id)));
        await stop.CancelAsync();
        Assert.Equal(0, await rig.Live.Until(logging));

        string path = _folder.PathOf("walk.csv");
        Assert.Contains("aed export raw", output.ToString());
        Assert.Equal(0, (await AedRun.Of("export", "raw", "--data", Data, "--out", path)).ExitCode);
        Assert.StartsWith("time_s,height_m", (await AedRun.Of("replay", path, "--format", "csv")).Output);
        Assert.Matches("Bench(?s).*Raw recording stopped", (await AedRun.Of("export", "journal", "--data", Data)).Output);
    }

    [Fact]
    public async Task The_console_serves_TLS_from_PEM_files_behind_a_token_that_it_makes()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string tokenPath = _folder.PathOf("token.txt");
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var messages = new SharedText();
        var running = CommandRunner.RunAsync(
            [
                "console", "--browser-bluetooth", "--no-browser", "--port", "0", "--data", Data, "--profile", "care",
                "--token-file", tokenPath, "--team-key", KeyPath,
                "--tls-cert", _folder.Write("cert.pem", certificate.ExportCertificatePem()),
                "--tls-key", _folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
            ],
            TextWriter.Null, messages, stop.Token);
        while (!messages.Contains("Ctrl+C") && !running.IsCompleted)
        {
            await Task.Delay(50);
        }

        using var handler = new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, offered, _, _) => offered.Thumbprint == certificate.Thumbprint,
        };
        using var client = new HttpClient(handler)
        {
            BaseAddress = new Uri(Regex.Match(messages.ToString(), @"https://127\.0\.0\.1:\d+/").Value),
        };
        Assert.Equal(HttpStatusCode.Unauthorized, (await client.GetAsync("api/station")).StatusCode);
        client.DefaultRequestHeaders.Authorization = new("Bearer", File.ReadAllText(tokenPath).Trim());
        Assert.Contains("\"profile\":\"care\"", await client.GetStringAsync("api/station"));
        await stop.CancelAsync();
        Assert.Equal(0, await running);
    }

    [Fact]
    public async Task Export_picks_by_name_and_time_and_deleting_takes_a_yes()
    {
        await WriteLogAsync();
        var run = await AedRun.Of("export", "--data", Data, "--wearer", "Room 12", "--from", "2026-03-14 12:01Z");
        Assert.Matches(@"^time_utc,.*\n2026-03-14T12:02:00.000Z,A1,Room 12,.*\n$", run.Output);

        Assert.Contains("Add --yes", (await AedRun.Of("log", "delete", "Room 12", "--data", Data)).Error);
        Assert.Equal(2, Count("readings"));
        Assert.Contains("Erased A1", (await AedRun.Of("log", "delete", "Room 12", "--data", Data, "--yes")).Output);
        Assert.Equal(0, Count("readings"));
    }

    [Theory]
    [InlineData("export --wearer Nobody", "It has: A1 (Room 12)")]
    [InlineData("export --from 03/04/2026", "such as 2026-03-14")]
    [InlineData("export --from 2026-03-15 --to 2026-03-14", "ends before it begins")]
    [InlineData("export --out {data}/aed.db", "other than the log")]
    [InlineData("export raw", "no raw samples")]
    [InlineData("console --browser-bluetooth --listen 0.0.0.0", "needs a token")]
    [InlineData("console --browser-bluetooth --listen everywhere", "IP address")]
    [InlineData("console --browser-bluetooth --floor 1", "--floor needs --site")]
    [InlineData("console --browser-bluetooth --keep-days 0", "--keep-days must be")]
    [InlineData("console --browser-bluetooth --tls-cert {data}/aed.db", "Cannot use")]
    [InlineData("console --browser-bluetooth --port {taken}", "is in use")]
    [InlineData("console --broker mqtt://127.0.0.1:{taken}", "--broker needs --site")]
    [InlineData("console --browser-bluetooth --directory {data}/none", "no such folder")]
    [InlineData("log --dbus unix:path={data}/no-bus", "D-Bus")]
    [InlineData("demo --port 70000", "--port must be")]
    [InlineData("demo --profile army", "fire, care or lab")]
    public async Task A_mistake_is_named_and_the_log_is_unharmed(string command, string expected)
    {
        await WriteLogAsync();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var words = command.Split(' ')
            .Select(word => word.Replace("{data}", Data).Replace("{taken}", $"{((IPEndPoint)taken.LocalEndpoint).Port}"));
        string[] key = command.StartsWith("console", StringComparison.Ordinal) ? ["--team-key", KeyPath] : [];

        var run = await AedRun.Of([.. words, "--data", Data, .. key]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(expected, run.Error);
        Assert.Equal(2, Count("readings"));
    }

    private long Count(string table)
    {
        // The reserve is set aside once the tables exist.
        bool isReady = File.Exists(Path.Combine(Data, "aed.reserve"));
        return isReady ? new LogReader(Data).Read(database => database.Count($"SELECT count(*) FROM {table}")) : 0;
    }

    private async Task WriteLogAsync()
    {
        await using var log = LogWriter.Open(Data, Assert.Fail);
        log.Change(database => WearerTable.Save(database, new WearerSettings("A1", 1) { Name = "Room 12" }));
        foreach (int minute in new[] { 0, 2 })
        {
            var at = new DateTimeOffset(2026, 3, 14, 12, minute, 0, TimeSpan.Zero);
            log.Append(new LoggedReading(new Reading
            {
                WearerId = "A1",
                HeardAt = at,
                MeasuredAt = at,
                Boot = 1,
                Sequence = minute,
            }));
        }
    }
}
