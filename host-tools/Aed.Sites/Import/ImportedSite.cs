using Aed.Common;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Aed.Sites.Import;

/// <summary>A site made from maps, with its plans not yet on disk.</summary>
/// <param name="Notes">What was assumed or left out.</param>
internal sealed record ImportedSite(Site Site, IReadOnlyDictionary<int, FloorPlan> Plans, IReadOnlyList<string> Notes)
{
    private const int DegreeDecimals = 8;
    private const int BearingDecimals = 4;

    /// <summary>Adds what the plans show: the ways between floors, and the circle that holds the building.</summary>
    public static ImportedSite From(Site site, IReadOnlyDictionary<int, FloorPlan> plans, IReadOnlyList<string> notes)
    {
        site = site with { Connectors = ConnectorFinder.Find(plans) };
        if (site.PlanFrame is { } frame && plans.Count > 0)
        {
            Geometry[] everything = [.. plans.Values.SelectMany(plan => plan.Shapes, (_, shape) => shape.Geometry)];
            var circle = new MinimumBoundingCircle(new GeometryCollection(everything));
            site = site with
            {
                Position = Rounded(frame.ToWgs84(circle.GetCentre().X, circle.GetCentre().Y)),
                RadiusM = Math.Max(1, Math.Ceiling(circle.GetRadius())),
                PlanFrame = new PlanFrame(Rounded(frame.Origin), frame.At, Math.Round(frame.BearingDeg, BearingDecimals)),
            };
        }

        return new ImportedSite(site, plans, notes);
    }

    public static string PlanFolderOf(string sitePath) => $"{Path.ChangeExtension(Path.GetFullPath(sitePath), null)}-plans";

    public static string PlanPathOf(string sitePath, int level) => Path.Combine(PlanFolderOf(sitePath), $"level_{level}.geojson");

    /// <summary>Writes the plans into a folder beside the site file, once the site has proved valid.</summary>
    public Site Save(string path)
    {
        var site = Site with
        {
            Floors = [.. Site.Floors.Select(floor => Plans.ContainsKey(floor.Level)
                ? floor with { PlanPath = PlanPathOf(path, floor.Level) }
                : floor)],
        };
        SiteFile.RequireValid(site, path);
        foreach (var (level, plan) in Plans)
        {
            Directory.CreateDirectory(PlanFolderOf(path));
            AtomicFile.WriteText(PlanPathOf(path, level), text => text.Write(plan.ToGeoJson()));
        }

        SiteFile.Save(site, path);
        return site;
    }

    private static GeoPoint Rounded(GeoPoint point) =>
        new(Math.Round(point.LatitudeDeg, DegreeDecimals), Math.Round(point.LongitudeDeg, DegreeDecimals));
}
