using System.Text.Json.Nodes;
using Aed.Recordings;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;

namespace Aed.Cli.Tests;

public sealed class SiteCommandTests : IDisposable
{
    private const string Room = """
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32632"}}, "features": [
          {"type": "Feature", "properties": {"kind": "room"}, "geometry": {"type": "Polygon", "coordinates":
            [[[500000, 6000000], [500020, 6000000], [500020, 6000010], [500000, 6000000]]]}}]}
        """;

    private readonly ScratchFolder _folder = new();

    private string SitePath => _folder.PathOf("site.json");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_new_site_passes_a_strict_check_and_is_not_overwritten_unasked()
    {
        string[] make =
            ["site", "new", "--name", "Elm House", "--lowest=-1", "--highest=2", "--storey-height", "3.2", "--out", SitePath];

        await AedRun.Of([.. make, "--position", "-33.9,151.2,25", "--datum=-20.5,1", "--country", "au"]);
        var again = await AedRun.Of(make);
        var check = await AedRun.Of("site", "check", SitePath, "--strict");

        var site = SiteFile.Load(SitePath);
        Assert.Equal([-3.2, 0, 3.2, 6.4], site.Floors.Select(floor => floor.HeightM));
        Assert.Equal(
            ("elm-house", "AU", new GeoPoint(-33.9, 151.2), new EllipsoidHeight(-20.5, 1)),
            (site.Id, site.Address.Country, site.Position, site.Datum));
        Assert.Contains("--force", again.Error);
        Assert.Equal(0, check.ExitCode);
        Assert.Contains("No \"entrances\"", check.Output);
    }

    [Fact]
    public async Task Guessed_heights_fail_a_strict_check()
    {
        await AedRun.Of("site", "new", "--highest=2", "--out", SitePath);

        var check = await AedRun.Of("site", "check", SitePath, "--strict");

        Assert.Equal(1, check.ExitCode);
        Assert.Contains("aed site learn", check.Error);
    }

    [Fact]
    public async Task Imported_plans_are_checked_and_drawn()
    {
        string plan = _folder.Write("plan.geojson", Room);

        await AedRun.Of("site", "import", $"--plan=-1={plan}", $"--plan=0={plan}", "--out", SitePath);
        var check = await AedRun.Of("site", "check", SitePath, "--plot", _folder.PathOf("floors.svg"));
        File.Delete(SiteFile.Load(SitePath).Floors[0].PlanPath);
        var broken = await AedRun.Of("site", "check", SitePath);

        Assert.Contains("20 x 10 m, rooms 1", check.Output);
        Assert.Contains("Floor -1", File.ReadAllText(_folder.PathOf("floors.svg")));
        Assert.Contains("level_-1.geojson: there is no such file", broken.Error);
    }

    [Fact]
    public async Task An_import_does_not_replace_its_own_plans_even_by_force()
    {
        string plan = _folder.Write("site-plans/level_0.geojson", Room);

        var run = await AedRun.Of("site", "import", $"--plan=0={plan}", "--out", SitePath, "--force");

        Assert.Contains("it is also read", run.Error);
        Assert.Equal(Room, File.ReadAllText(plan));
    }

    [Fact]
    public async Task Heights_are_learnt_from_a_simulated_walk()
    {
        var route = new Route().Stand(5).Walk(15).Storey(4.2).Walk(18).Storey(3.1).Walk(10).Stand(6).Elevator(-7.3).Walk(15);
        RecordingCsv.Save(_folder.PathOf("walk.csv"), Simulator.Run(route, seed: 1).Select(step => step.Sample));

        var run = await AedRun.Of("site", "learn", _folder.PathOf("walk.csv"), "--floor=1", "--out", SitePath);

        Assert.True(run.ExitCode == 0, run.Error);
        var floors = SiteFile.Load(SitePath).Floors;
        Assert.Equal([1, 2, 3], floors.Select(floor => floor.Level));
        Assert.Equal(
            [0, 4.2, 7.3], floors.Select(floor => floor.HeightM), (expected, learnt) => Math.Abs(expected - learnt) < 0.5);
    }

    [SkippableFact]
    public async Task Heights_are_learnt_from_a_real_phone_walk()
    {
        string walk = Repository.Recording("carried-floor/advio-07.csv.gz");
        var truth = JsonNode.Parse(File.ReadAllText(Repository.Recording("carried-floor/advio-07.truth.json")));

        await AedRun.Of("site", "learn", walk, "--mount", "carried", $"--floor={truth["floor"]}", "--out", SitePath);

        Assert.Equal(
            SiteFile.Parse(truth["site"].ToJsonString()).Floors,
            SiteFile.Load(SitePath).Floors,
            (expected, learnt) => expected.Level == learnt.Level && Math.Abs(expected.HeightM - learnt.HeightM) < 1);
    }

    [Theory]
    [InlineData("new --highest=999", "from -20 to 200")]
    [InlineData("new --highest=2 --storey-height NaN", "--storey-height must be")]
    [InlineData("new --highest=2 --position 1,2", "LAT,LON,RADIUS")]
    [InlineData("new --highest=2 --position 151,-33,20", "must be from -90 to 90")]
    [InlineData("new --highest=2 --country Germany", "two-letter code")]
    [InlineData("import", "Give either")]
    [InlineData("import --plan ground.geojson", "LEVEL=FILE")]
    [InlineData("import absent.osm", "no such file")]
    [InlineData("learn walk.csv --levels 0,one", "'one' is not a level")]
    public async Task A_mistake_is_named_and_nothing_is_written(string arguments, string cause)
    {
        var run = await AedRun.Of(["site", .. arguments.Split(' '), "--out", SitePath]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }
}
