using Aed.Common;

namespace Aed.Sites.Tests;

public sealed class GeodesyTests
{
    // From proj4js.
    [Theory]
    [InlineData(32632, 566560, 5932846, 53.540296183, 10.004397209)]
    [InlineData(32756, 334900, 6252300, -33.856698521, 151.215295954)]
    [InlineData(32618, 250000, 4500000, 40.613030282, -77.955178106)]
    public void Utm_matches_an_independent_implementation(int epsg, double xM, double yM, double latitudeDeg, double longitudeDeg)
    {
        var zone = UtmZone.FromEpsg(epsg)!;
        var expected = new GeoPoint(latitudeDeg, longitudeDeg);

        Assert.InRange(zone.ToWgs84(new PlanPoint(xM, yM)).DistanceM(expected), 0, 0.002);
        Assert.InRange(zone.FrameAt(new PlanPoint(xM - 60, yM + 80)).ToWgs84(xM, yM).DistanceM(expected), 0, 0.1);
    }

    [Fact]
    public void A_frame_goes_there_and_back_across_the_date_line()
    {
        var frame = new PlanFrame(new GeoPoint(-16.8, 179.9999), new PlanPoint(10, 20), BearingDeg: 30);

        var point = frame.ToWgs84(70, 100);

        Assert.InRange(point.LongitudeDeg, -180, -179.99);
        Assert.Equal(100, point.DistanceM(frame.Origin), 0.01);
        Assert.Equal(70, frame.ToPlan(point).XM, 1e-6);
        Assert.Equal(100, frame.ToPlan(point).YM, 1e-6);
    }

    [Theory]
    [InlineData(40.7, -74)]
    [InlineData(0, 180)]
    [InlineData(-89.99, 0)]
    public void The_directory_finds_what_a_full_search_finds(double latitudeDeg, double longitudeDeg)
    {
        var random = new Random(1);
        var town = new PlanFrame(new GeoPoint(latitudeDeg, longitudeDeg));
        GeoPoint Anywhere() => town.ToWgs84(random.Next(-1000, 1000), random.Next(-1000, 1000));
        List<Site> sites = [.. Enumerable.Range(0, 100).Select(number => Building($"{number}", new Entrance(0, Anywhere())))];
        var directory = new BuildingDirectory(sites);
        int found = 0;

        for (int trial = 0; trial < 200; trial++)
        {
            var fix = Anywhere();
            double DistanceM(Site site) => site.Entrances[0].Position.DistanceM(fix);
            var expected = sites.Where(site => DistanceM(site) <= BuildingDirectory.DefaultRangeM).MinBy(DistanceM);

            Assert.Same(expected, directory.FindNearest(fix)?.Site);
            found += expected is null ? 0 : 1;
        }

        Assert.InRange(found, 40, 160);
    }

    [Fact]
    public void An_entrance_is_found_across_the_pole()
    {
        var directory = new BuildingDirectory([Building("Station", new Entrance(0, new GeoPoint(-89.9997, 170)))]);

        Assert.Equal(67, directory.FindNearest(new GeoPoint(-89.9997, -10))!.DistanceM, 0.1);
    }

    [Fact]
    public void Nothing_in_range_is_none_and_a_bad_fix_is_an_error()
    {
        var directory = new BuildingDirectory([Building("North", new Entrance(0, new GeoPoint(30, 20)))]);

        Assert.Null(directory.FindNearest(new GeoPoint(-30, 20)));
        Assert.Null(new BuildingDirectory([]).FindNearest(default));
        Assert.Throws<UserException>(() => directory.FindNearest(new GeoPoint(double.NaN, 20)));
    }

    [Fact]
    public void A_rough_fix_between_entrances_on_two_levels_is_ambiguous()
    {
        var slope = new PlanFrame(new GeoPoint(47, 8));
        var directory = new BuildingDirectory(
            [Building("Hillside", new(0, slope.ToWgs84(0, 0)), new(0, slope.ToWgs84(0, 4)), new(1, slope.ToWgs84(30, 0)))]);

        var sharp = directory.FindNearest(slope.ToWgs84(10, 0), accuracyM: 3)!;

        Assert.Equal((0, 10, false), (sharp.Entrance.Level, Math.Round(sharp.DistanceM), sharp.IsAmbiguous));
        Assert.True(directory.FindNearest(slope.ToWgs84(10, 0), accuracyM: 8)!.IsAmbiguous);
    }

    [Fact]
    public void A_directory_is_a_folder_of_site_files()
    {
        using var folder = new ScratchFolder();
        folder.Write("site.schema.json", SiteFile.ReadSchema());
        Assert.Contains("no site files", Assert.Throws<UserException>(() => BuildingDirectory.Load(folder.Root)).Message);
        var site = SiteFile.Parse(DocumentedSite.Json);
        File.SetAttributes(folder.Write("north/._elm.json", "Left by macOS."), FileAttributes.Hidden);
        SiteFile.Save(site, folder.PathOf("north/elm.json.gz"));

        Assert.Equal(site.Name, BuildingDirectory.Load(folder.Root).FindNearest(site.Position!.Value)?.Site.Name);
    }

    private static Site Building(string name, params Entrance[] entrances) =>
        new() { Name = name, Floors = AssumedFloors.Stack([0, 1], 3, isGuess: false), Entrances = entrances };
}
