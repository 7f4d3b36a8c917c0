using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Aed.Cli;
using Aed.Gateway.Relaying;
using Aed.Link;
using Aed.Link.Anchoring;
using Aed.Sites;

namespace Aed.Integrations.Tests.Gateways;

/// <summary>`aed console` from its command line, with a broker, a gateway and a building directory.</summary>
public sealed class ConsoleCommandTests : IDisposable
{
    private static readonly Site Annex = Examples.BareSite with
    {
        Name = "Annex",
        Entrances = [new Entrance(1, new GeoPoint(50, 8), "bridge")],
    };

    private readonly ScratchFolder _folder = new();
    private readonly Mosquitto _broker = new();
    private readonly SharedText _messages = new();

    public void Dispose()
    {
        _messages.Dispose();
        _broker.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_gateways_wearer_is_shown_anchored_in_another_building_and_erased_from_the_spool()
    {
        await using var gateway = new TestGateway(_broker.Settings, _folder);
        gateway.Radio.Hear(Examples.Link(true));
        gateway.Radio.Hear(Now(Examples.Reading(0)));
        await using var console = StartConsole();
        await Running.Until(() => _messages.Contains("Ctrl+C") && _messages.Contains(Examples.WearerId));
        await Running.Until(() => _messages.Contains("lobby is online"));
        using var client = new HttpClient { BaseAddress = new Uri(Regex.Match($"{_messages}", @"http://[\d.:]+/").Value) };
        string wearerPath = $"api/wearers/{Examples.WearerId}";
        Assert.Equal("Drill tower 2A", Whereabouts(await client.GetFromJsonAsync<JsonObject>(wearerPath)));

        var fix = new { latitude = 50, longitude = 8, wearer_id = Examples.WearerId };
        using var answer = await client.PostAsJsonAsync("api/directory/lookup", fix);
        Assert.Equal("anchored", (string?)(await answer.Content.ReadFromJsonAsync<JsonObject>())!["result"]);
        var anchor = Assert.IsType<AnchorCommand>(Assert.Single(gateway.Radio.Commands));
        gateway.Radio.Hear(Now(Examples.Reading(1)) with { Floor = anchor.Level, SiteId = SiteTables.IdOf(anchor.Site) });
        await Running.Until(() => _messages.Contains("floor 1"));
        Assert.Equal("Annex 1", Whereabouts(await client.GetFromJsonAsync<JsonObject>(wearerPath)));

        Assert.True(IsSpooled());
        (await client.DeleteAsync(wearerPath)).EnsureSuccessStatusCode();
        await Running.Until(() => _messages.Contains("holds no readings of deleted wearers"));
        Assert.False(IsSpooled());
        Assert.Contains("Gateway drill-tower/lobby is online", await client.GetStringAsync("api/log/journal"));
    }

    private static Reading Now(Reading reading) =>
        reading with { HeardAt = DateTimeOffset.UtcNow, MeasuredAt = DateTimeOffset.UtcNow };

    private static string Whereabouts(JsonObject? wearer) => $"{wearer!["site"]} {wearer["floor_label"]}";

    private bool IsSpooled() => Directory.GetFiles(_folder.PathOf("lobby"), "*.batches")
        .Any(path => Encoding.UTF8.GetString(SpoolLine.ReadFile(path)).Contains(Examples.WearerId));

    private Running StartConsole()
    {
        string[] arguments =
        [
            "console", "--no-browser", "--port", "0", "--data", _folder.PathOf("log"), $"--broker=mqtt://{_broker.Settings}",
            "--site", _folder.Write("site.json", SiteFile.ToJson(Examples.Site)),
            "--directory", Path.GetDirectoryName(_folder.Write("town/annex.json", SiteFile.ToJson(Annex)))!,
        ];
        return new Running(async stop => Assert.Equal(0, await CommandRunner.RunAsync(arguments, _messages, _messages, stop)));
    }
}
