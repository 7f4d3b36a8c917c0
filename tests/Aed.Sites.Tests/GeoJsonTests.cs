using Aed.Common;
using Aed.Sites.Import;

namespace Aed.Sites.Tests;

public sealed class GeoJsonTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("\"kind\": \"outline\"", "Outline")]
    [InlineData("\"Type\": \"Stairscase\"", "Stairs")]
    [InlineData("\"Type\": \"B_Door\"", "Door")]
    [InlineData("\"indoor\": \"room\", \"room\": \"elevator\"", "Elevator")]
    [InlineData("\"Type\": null, \"kind\": 7", "Other")]
    public void Kinds_are_found_as_plans_spell_them(string properties, string kind) =>
        Assert.Equal(kind, $"{Assert.Single(FloorPlan.Load(Plan("a", Square(properties, 0, 0, 4))).Shapes).Kind}");

    [Fact]
    public void A_ring_that_crosses_itself_is_mended_and_an_empty_feature_skipped()
    {
        var plan = FloorPlan.Load(Plan(
            "a", Feature("", "null"), Feature("", """{"type": "Polygon", "coordinates": [[[0,0],[4,4],[4,0],[0,4],[0,0]]]}""")));

        Assert.Equal([4.0, 4.0], plan.Shapes.Select(shape => shape.Geometry.Area));
    }

    [Theory]
    [InlineData("""{"type": "Polygon", "coordinates": [[[0,0],[4,4],[4,0],[1,1]]]}""")]
    [InlineData("""{"type": "Blob", "coordinates": [0,0]}""")]
    [InlineData("""{"type": "Point", "coordinates": ["a",0]}""")]
    [InlineData("""{"type": "Point", "coordinates": [1e300,0]}""")]
    [InlineData("""{"type": "Point", "coordinates": [0 0]}""")]
    public void A_bad_feature_is_named_by_its_line(string geometry)
    {
        string path = Plan("a", Square("", 0, 0, 4), Feature("", geometry));

        Assert.StartsWith($"{path}, line 3: ", Assert.Throws<UserException>(() => FloorPlan.Load(path)).Message);
    }

    [Fact]
    public void Plans_in_degrees_must_be_imported_and_then_are_in_metres()
    {
        const string Stairs = "\"kind\": \"stairs\", \"name\": \"East <stairs>\"";
        string ground = Plan("ground", Square("\"kind\": \"outline\"", 10, 60, 0.001), Square(Stairs, 10, 60, 0.0001));
        string upper = Plan("upper", Square(Stairs, 10.00005, 60, 0.0001), Square("\"kind\": \"lift\"", 10.0005, 60, 0.0001));
        Assert.Contains("aed site import", Assert.Throws<UserException>(() => FloorPlan.Load(ground)).Message);

        GeoJsonImport.Read("A", new Dictionary<int, string> { [-1] = ground, [1] = upper }, 3).Save(_folder.PathOf("site.json"));

        var site = SiteFile.Load(_folder.PathOf("site.json"), Assert.Fail);
        var bounds = FloorPlan.Load(site.Floors[0].PlanPath!).Bounds;
        Assert.Equal((55.8, 111.4), (Math.Round(bounds.Width, 1), Math.Round(bounds.Height, 1)));
        Assert.Equal([-3.0, 0, 3], site.Floors.Select(floor => floor.HeightM));
        Assert.Equal((new GeoPoint(60.0005, 10.0005), 63), (site.Position, site.RadiusM));
        Assert.Equal([-1, 1], Assert.Single(site.Connectors).Levels);
        Assert.Equal("East <stairs>", site.Connectors[0].Name);
    }

    [Fact]
    public void Mixed_and_unknown_coordinate_systems_are_refused()
    {
        string metres = Plan("metres", Square("", 0, 0, 20));
        string degrees = Plan("degrees", Square("", 10, 60, 0.001));
        string feet = _folder.Write(
            "feet",
            File.ReadAllText(metres)
                .Replace("\"features\"", "\"crs\": {\"properties\": {\"name\": \"EPSG:2263\"}}, \"features\""));
        string Refusal(params string[] paths) =>
            Assert.Throws<UserException>(() => GeoJsonImport.Read("A", paths.Index().ToDictionary(), 3)).Message;

        Assert.Contains("share one coordinate system", Refusal(metres, degrees));
        Assert.Contains("EPSG:2263", Refusal(feet));
    }

    [SkippableFact]
    public void The_mall_has_its_outlines_and_blocks()
    {
        var plan = FloorPlan.Load(Repository.Recording("track-mall/plan.geojson"));

        Assert.Equal((2, 172), (plan.Of(ShapeKind.Outline).Count(), plan.Of(ShapeKind.Block).Count()));
    }

    [SkippableFact]
    public void The_university_plans_land_in_Hamburg_with_their_stairs_joined()
    {
        string PathOf(string floor) => Repository.Recording($"unscored/hcu/Plan{floor}.geojson.gz");

        var imported = GeoJsonImport.Read(
            "HCU", new Dictionary<int, string> { [0] = PathOf("EG"), [1] = PathOf("1OG"), [4] = PathOf("4OG") }, null);

        Assert.InRange(imported.Site.Position!.Value.DistanceM(new GeoPoint(53.540, 10.005)), 0, 60);
        Assert.Equal(
            4, imported.Site.Connectors.Count(connector => connector is { Kind: ConnectorKind.Stairs, Levels: [0, 1, 4] }));
        Assert.Equal(286, imported.Plans[4].Of(ShapeKind.Door).Count());
    }

    private static string Feature(string properties, string geometry) =>
        $$"""{"type": "Feature", "properties": {{{properties}}}, "geometry": {{geometry}}}""";

    private static string Square(string properties, double x, double y, double side) => Feature(
        properties,
        """{"type": "Polygon", "coordinates": """
            + $"[[[{x},{y}],[{x + side},{y}],[{x + side},{y + side}],[{x},{y + side}],[{x},{y}]]]}}");

    private string Plan(string name, params string[] features) =>
        _folder.Write(name, $"{{\"type\": \"FeatureCollection\", \"features\": [\n{string.Join(",\n", features)}\n]}}");
}
