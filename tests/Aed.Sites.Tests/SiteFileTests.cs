using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Aed.Common;

namespace Aed.Sites.Tests;

public sealed class SiteFileTests : IDisposable
{
    private const string Minimal =
        """{"name": "Maison été", "floors": [{"level": 1, "height_m": 3.0}, {"level": 0, "height_m": 0.0}]}""";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_name_and_floors_are_enough_and_are_saved_as_version_1()
    {
        var site = SiteFile.Parse(Minimal);

        Assert.Equal([(0, 0.0), (1, 3.0)], site.Floors.Select(floor => (floor.Level, floor.HeightM)));
        Assert.Contains("\"version\": 1", SiteFile.ToJson(site));
    }

    [Fact]
    public void Saving_elsewhere_loses_nothing_and_keeps_plans_reachable()
    {
        var site = SiteFile.Load(_folder.Write("old/site.json", DocumentedSite.Json), Assert.Fail);

        SiteFile.Save(site, _folder.PathOf("site.json"));

        string expected = DocumentedSite.Json.Replace("\"plans/", "\"old/plans/");
        Assert.True(JsonNode.DeepEquals(
            JsonNode.Parse(expected), JsonNode.Parse(File.ReadAllText(_folder.PathOf("site.json")))));
    }

    [Theory]
    [InlineData("""{"level": 1, "height_m": "3,2"}""", "\"height_m\" must be a number without quotes, not \"3,2\"")]
    [InlineData("""{"level": 1, "heigth_m": 3}""", "has no \"height_m\"")]
    [InlineData("""{"level": 1.5, "height_m": 3}""", "\"level\" must be a whole number")]
    [InlineData("""{"level": 0, "height_m": 3}""", "level 0 is listed twice")]
    [InlineData("""{"level": 1, "height_m": -3}""", "level 1 at -3 m is not above level 0")]
    [InlineData("""{"level": 1, "height_m": 1e999}""", "must be from -10000 to 10000")]
    [InlineData("""{"level": 1, "level": 2, "height_m": 3}""", "\"level\" is given twice")]
    [InlineData("""{"level": 1 "height_m": 3}""", "not valid JSON")]
    [InlineData("""{"level": 1, "height_m": 3, "label": "\ud800"}""", "broken character")]
    [InlineData("""], "version": 2, "x": [""", "newer than version 1")]
    [InlineData("""], "connectors": [{"kind": "stairs", "levels": [0, 7]}""", "level 7 is not in \"floors\"")]
    [InlineData("""], "tags": [{"id": "a", "level": 0, "x_m": 0, "y_m": 0}, {"id": "a", "level": 0, "x_m": 1, "y_m": 0}""",
        "listed twice")]
    public void An_error_names_its_line_and_cause(string thirdLine, string cause)
    {
        string json = $"{{\"name\": \"A\", \"floors\": [\n{{\"level\": 0, \"height_m\": 0}},\n{thirdLine}\n]}}";

        string message = Assert.Throws<UserException>(() => SiteFile.Parse(json, "a.json")).Message;

        Assert.StartsWith("a.json, line 3: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void One_beacon_identifier_cannot_mean_two_floors()
    {
        var beacon = new SiteBeacon { Level = 0, IBeacon = new IBeaconId(Guid.Empty, 1, 2) };
        var site = SiteFile.Parse(Minimal) with { Beacons = [beacon, beacon with { Level = 1 }] };
        string path = _folder.Write("site.json", Minimal);

        Assert.Contains("same identifier", Assert.Throws<UserException>(() => SiteFile.Save(site, path)).Message);
        Assert.Equal(Minimal, File.ReadAllText(path));
    }

    [Fact]
    public void An_unknown_field_is_a_warning()
    {
        var warnings = new List<string>();

        SiteFile.Load(
            _folder.Write(
                "site.json", "{\"name\": \"A\", // remark\n\"floors\": [{\"level\": 0, \"height_m\": 0, \"lable\": \"G\"},]}"),
            warnings.Add);

        Assert.EndsWith("line 2: \"lable\" is not a known field, and is ignored.", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void Marked_encodings_are_read_even_gzipped(string encoding)
    {
        using (var writer = new StreamWriter(
            new GZipStream(File.Create(_folder.PathOf("site")), CompressionLevel.Fastest), Encoding.GetEncoding(encoding)))
        {
            writer.Write(Minimal);
        }

        Assert.Equal("Maison été", SiteFile.Load(_folder.PathOf("site")).Name);
    }

    [Fact]
    public void A_code_page_is_not_guessed()
    {
        File.WriteAllText(_folder.PathOf("site"), $"\n{Minimal}", Encoding.Latin1);

        Assert.Contains(
            "line 2: this is not UTF-8", Assert.Throws<UserException>(() => SiteFile.Load(_folder.PathOf("site"))).Message);
    }

    [Fact]
    public void A_file_cut_short_anywhere_is_refused()
    {
        Assert.All(
            Enumerable.Range(0, Minimal.Length), length => Assert.Throws<UserException>(() => SiteFile.Parse(Minimal[..length])));
    }

    [Fact]
    public void Every_name_makes_its_own_valid_id()
    {
        string[] names = ["Elm House #2", "東京駅", "大阪駅", "+/#", "Été", new string('a', 200)];
        string[] ids = [.. names.Select(SiteId.From)];

        Assert.Equal("elm-house-2", ids[0]);
        Assert.All(ids, id => Assert.Matches(SiteId.Pattern, id));
        Assert.Distinct(ids);
    }

    [Fact]
    public void The_review_finds_likely_slips()
    {
        var site = SiteFile.Parse(DocumentedSite.Json);
        Assert.Empty(SiteReview.Warnings(site).Concat(SiteReview.Gaps(site)));

        var door = site.Entrances[0];
        var slipped = site with
        {
            Floors = [site.Floors[0], site.Floors[1] with { HeightM = 12, Label = site.Floors[0].Label }],
            Entrances = [door with { Position = new GeoPoint(door.Position.LongitudeDeg, door.Position.LatitudeDeg) }],
        };

        Assert.Collection(
            SiteReview.Warnings(slipped),
            warning => Assert.Contains("in metres", warning),
            warning => Assert.Contains("both shown as", warning),
            warning => Assert.Contains("swapped", warning));
    }
}
