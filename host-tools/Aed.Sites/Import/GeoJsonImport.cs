using Aed.Common;
using Aed.Sites.Plans;

namespace Aed.Sites.Import;

/// <summary>Makes a site from one GeoJSON plan for each floor: in degrees, in UTM, or in plain metres.</summary>
internal static class GeoJsonImport
{
    /// <param name="storeyM">Null where it is not known.</param>
    public static ImportedSite Read(string name, IReadOnlyDictionary<int, string> pathsByLevel, double? storeyM)
    {
        var files = pathsByLevel.ToDictionary(plan => plan.Key, plan => GeoJsonPlan.Read(plan.Value));
        if (files.Values.DistinctBy(file => file.IsInDegrees ? 0 : file.Epsg).Count() > 1)
        {
            var systems = files.Select(file => $"{pathsByLevel[file.Key]} is in {Describe(file.Value)}");
            throw new UserException($"The plans must share one coordinate system, but {string.Join(", ", systems)}.");
        }

        var (firstLevel, first) = files.First();
        var frame = FrameOf(first, pathsByLevel[firstLevel]);
        var plans = files.ToDictionary(file => file.Key, file => ToMetres(file.Value, frame, pathsByLevel[file.Key]));
        var levels = AssumedFloors.Between(plans.Keys.Min(), plans.Keys.Max());
        var site = new Site
        {
            Name = name,
            Floors = AssumedFloors.Stack(levels, storeyM ?? AssumedFloors.UsualStoreyM, isGuess: storeyM is null),
            PlanFrame = frame,
        };
        return ImportedSite.From(site, plans, [.. Notes(site, plans, storeyM)]);
    }

    private static string Describe(GeoJsonPlan file) =>
        file.IsInDegrees ? "degrees" : file.Epsg is { } code ? $"EPSG:{code}" : "plain metres";

    private static PlanFrame? FrameOf(GeoJsonPlan file, string path)
    {
        var middle = file.Plan.Bounds.Centre;
        var frame = (file.IsInDegrees, file.Epsg) switch
        {
            (true, _) => new PlanFrame(new GeoPoint(middle.Y, middle.X)),
            (_, { } code) => UtmZone.FromEpsg(code)?.FrameAt(new PlanPoint(Math.Round(middle.X), Math.Round(middle.Y)))
                ?? throw new UserException(
                    $"{path} is in EPSG:{code}, which is not known. Export it in EPSG:4326 or a UTM zone."),
            _ => null,
        };
        return frame is { Origin.IsValid: false }
            ? throw new UserException($"The coordinates in {path} are out of range for {Describe(file)}.")
            : frame;
    }

    private static FloorPlan ToMetres(GeoJsonPlan file, PlanFrame? frame, string path)
    {
        List<PlanShape> shapes = [.. file.Plan.Shapes
            .Select(shape => file.IsInDegrees ? shape with { Geometry = PlanGeometry.ToMetres(shape.Geometry, frame!) } : shape)
            .SelectMany(PlanGeometry.Tidy)];
        return shapes.Count > 0
            ? new FloorPlan(shapes)
            : throw new UserException($"{path} holds no shape larger than a millimetre.");
    }

    private static IEnumerable<string> Notes(Site site, Dictionary<int, FloorPlan> plans, double? storeyM)
    {
        if (storeyM is null && site.Floors.Count > 1)
        {
            yield return AssumedFloors.Note(AssumedFloors.UsualStoreyM);
        }

        if (site.PlanFrame is null)
        {
            yield return "The plans name no EPSG code, so they are taken as plain metres with no place on the Earth.";
        }

        if (site.Floors.Count > plans.Count)
        {
            var unplanned = site.Floors.Select(floor => floor.Level).Except(plans.Keys);
            yield return $"Levels added without a plan, stairs or elevator: {string.Join(", ", unplanned)}.";
        }

        if (plans.Values.Sum(plan => plan.Of(ShapeKind.Other).Count()) is > 0 and var unknown)
        {
            yield return $"Shapes of no known kind, which are drawn but stop nobody: {unknown}.";
        }
    }
}
