using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Aed.Link.Anchoring;
using Aed.Sites;
using Aed.Station.Web;

namespace Aed.Station.Tests;

public sealed class RouteTests(RouteTests.Served served) : IClassFixture<RouteTests.Served>
{
    private static readonly Site Annex = new()
    {
        Name = "Annex",
        Floors = [new Floor { Level = 1, HeightM = 0 }],
        Entrances = [new Entrance(1, new GeoPoint(50.01, 8), "bridge")],
    };

    private Bench Bench => served.Bench;

    private HttpClient Client => served.Client;

    [Fact]
    public async Task Wearers_have_the_fields_that_outside_programs_rely_on()
    {
        Bench.Hear(Bench.Next("plain") with { HeardAt = Bench.Now.AddSeconds(-2), Floor = null });
        var wearer = (await Client.GetFromJsonAsync<JsonArray>("/api/wearers"))
            .Single(item => (string)item["id"] == "plain")
            .AsObject();

        Assert.Equal(
            (6, 0.3, "still", 2),
            ((double)wearer["height_m"], (double)wearer["sigma_m"], (string)wearer["activity"], (double)wearer["last_heard_s"]));
        Assert.True(wearer.TryGetPropertyValue("floor", out var floor) && floor is null);
    }

    [Fact]
    public async Task A_last_fix_anchors_the_wearer_in_the_nearest_building_and_pidf_lo_says_so_after_a_restart()
    {
        Bench.Hear(id: "walker");
        var answer = await LookUpAsync(new { latitude = 50.0101, longitude = 8, wearer_id = "walker" });

        Assert.Equal(
            ("anchored", "Annex", "bridge"),
            ((string)answer["result"], (string)answer["site"]["name"], (string)answer["entrance"]["name"]));
        Assert.Equal(11.1, (double)answer["entrance"]["distance_m"]);
        Assert.Equal([new AnchorCommand(Annex, 1)], Bench.Source.SentOf<AnchorCommand>("walker"));

        Bench.Hear(Bench.Next("walker") with { Floor = 1, SiteId = SiteTables.IdOf(Annex) });
        await served.RestartAsync();
        var location = XDocument.Parse(await Client.GetStringAsync("/api/wearers/walker/pidf-lo"));
        Assert.Equal(
            ["1", "Annex"],
            location.Descendants().Where(element => element.Name.LocalName is "FLR" or "NAM").Select(element => element.Value));

        // A gateway at home anchors them, of which the console hears nothing but the readings.
        Bench.Hear(Bench.Next("walker") with { SiteId = SiteTables.IdOf(Bench.Tower) });
        Assert.Contains("Test Tower", await Client.GetStringAsync("/api/wearers/walker/pidf-lo"));
    }

    [Fact]
    public async Task A_fix_far_from_any_entrance_is_none_and_anchors_nobody()
    {
        Bench.Hear(id: "stray");
        var answer = await LookUpAsync(new { latitude = 10, longitude = 10, wearer_id = "stray" });
        Assert.Equal("none", (string)answer["result"]);
        Assert.Empty(Bench.Source.SentOf<AnchorCommand>("stray"));
    }

    [Theory]
    [InlineData("GET", "/api/wearers/nobody/pidf-lo", null, 404, "nobody")]
    [InlineData("GET", "/api/nothing", null, 404, "openapi.json")]
    [InlineData("GET", "/api/log/snapshot?at=noon", null, 400, "noon")]
    [InlineData("GET", "/api/log/export/secrets", null, 400, "readings")]
    [InlineData("GET", "/api/log/export/raw", null, 400, "no raw samples")]
    [InlineData("GET", "/api/log/heights?from=2026-01-01&to=2026-02-01", null, 400, "an hour")]
    [InlineData("GET", "/api/site/floors/2/plan", null, 404, "no plan")]
    [InlineData("PUT", "/api/wearers/A1/floor", """{"level": 9}""", 400, "level 9")]
    [InlineData("PUT", "/api/wearers/A1/floor", """{"level": "two"}""", 400, "$.level")]
    [InlineData("PUT", "/api/wearers/A1/floor", "{}", 400, "does not fit")]
    [InlineData("PUT", "/api/evacuation", "{", 400, "does not fit")]
    [InlineData("PATCH", "/api/wearers/A1", """{"nmae": "x"}""", 400, "$.nmae")]
    [InlineData("PATCH", "/api/wearers/A1", """{"name": "a\u001b[2J"}""", 400, "control")]
    [InlineData("PATCH", "/api/wearers/A1", """{"name": "a\u202e"}""", 400, "control")]
    [InlineData("PATCH", "/api/wearers/nobody", """{"name": "x"}""", 404, "nobody")]
    [InlineData("POST", "/api/alerts/gone/acknowledge", "{}", 404, "not open")]
    [InlineData("POST", "/api/log/notes", """{"text": " "}""", 400, "empty")]
    [InlineData("POST", "/api/directory/lookup", """{"latitude": 91, "longitude": 0}""", 400, "latitude")]
    public async Task A_bad_request_is_told_its_cause(string method, string path, string body, int status, string cause)
    {
        Bench.Hear();
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        var response = await Client.SendAsync(request);

        Assert.Equal((HttpStatusCode)status, response.StatusCode);
        Assert.Contains(cause, (string)(await response.Content.ReadFromJsonAsync<JsonObject>())["detail"]);
    }

    [Fact]
    public async Task OpenAPI_describes_the_routes_and_the_fields_that_are_really_sent()
    {
        Bench.Hear();
        var description = await Client.GetFromJsonAsync<JsonObject>("/openapi.json");
        var paths = description["paths"].AsObject();
        var sent = await Client.GetFromJsonAsync<JsonObject>("/api/wearers/A1");

        Assert.Superset(
            new HashSet<string> { "/api/wearers", "/api/wearers/{id}/pidf-lo", "/api/directory/lookup", "/api/live" },
            paths.Select(path => path.Key).ToHashSet());
        Assert.All(
            paths.SelectMany(path => path.Value.AsObject()), operation => Assert.NotEmpty((string)operation.Value["summary"]));
        Assert.Equal(
            sent.Select(field => field.Key),
            description["components"]["schemas"]["WearerView"]["properties"].AsObject().Select(field => field.Key));
    }

    private async Task<JsonObject> LookUpAsync(object fix) =>
        await (await Client.PostAsJsonAsync("/api/directory/lookup", fix)).Content.ReadFromJsonAsync<JsonObject>();

    public sealed class Served : IAsyncLifetime
    {
        internal Bench Bench { get; private set; }

        internal HttpClient Client { get; private set; }

        public async Task InitializeAsync()
        {
            Bench = await Bench.StartAsync(Profile.Fire, options => options with
            {
                Web = new WebOptions(),
                Directory = new BuildingDirectory([Bench.Tower, Annex]),
            });
            Client = new HttpClient { BaseAddress = Bench.Station.Address };
        }

        public async Task RestartAsync()
        {
            Client.Dispose();
            await Bench.RestartAsync();
            Client = new HttpClient { BaseAddress = Bench.Station.Address };
        }

        public async Task DisposeAsync()
        {
            Client.Dispose();
            await Bench.DisposeAsync();
        }
    }
}
