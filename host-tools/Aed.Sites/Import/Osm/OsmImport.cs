using Aed.Common;
using Aed.Sites.Import.Osm;
using Aed.Sites.Plans;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.OverlayNG;

namespace Aed.Sites.Import;

/// <summary>Makes a site from OpenStreetMap's Simple Indoor Tagging.</summary>
internal sealed class OsmImport
{
    private const string Attribution = "© OpenStreetMap contributors, ODbL";
    private const int MostLinesListed = 5;
    private const double StrayM = 2;

    private readonly List<string> _notes = [];
    private readonly Dictionary<string, List<int>> _linesByRemark = [];
    private readonly string _path;
    private readonly OsmBuilding _building;

    private OsmImport(string path, string? wantedBuilding)
    {
        _path = path;
        var elements = OsmFile.Read(path);
        _building = OsmBuilding.Choose(elements, wantedBuilding, path, _notes);
        foreach (var element in elements.Where(
            element => element.Geometry is null && (element.Has("level") || element.Has("building"))))
        {
            Remark(element, "Left out, since the file lacks part of its shape");
        }
    }

    /// <param name="building">Its name or id, where the file holds several.</param>
    /// <param name="storeyM">Null where it is not known.</param>
    public static ImportedSite Read(string path, string? building, double? storeyM) =>
        new OsmImport(path, building).Build(storeyM);

    private static Dictionary<int, string?> Labels(List<Feature> features) => features
        .Where(feature => feature.Levels is [var level] && double.IsInteger(level) && feature.Element.Has("level:ref"))
        .GroupBy(feature => (int)feature.Levels[0], feature => feature.Element["level:ref"]!)
        .ToDictionary(
            level => level.Key, level => ImportedText.OneLine(level.CountBy(label => label).MaxBy(count => count.Value).Key));

    /// <summary>Where a level has no outline of its own, the building's is widened by whatever reaches out of it.</summary>
    private static FloorPlan Outlined(List<PlanShape> shapes, Geometry? footprint)
    {
        if (footprint is not null && !shapes.Exists(shape => shape.Kind == ShapeKind.Outline))
        {
            var areas = shapes.Where(shape => shape is { Geometry: Polygon, Kind: not ShapeKind.Door })
                .Select(shape => shape.Geometry);
            var outline = OverlayNGRobust.Union(areas.Concat(GeoJsonPlan.ValidParts(footprint)));

            // Stairs that stand in the open show that the floor around them is not mapped, so all of it must count as floor.
            var reach = PreparedGeometryFactory.Prepare(outline.Buffer(StrayM));
            if (shapes.Exists(shape => shape.Kind != ShapeKind.Door && !reach.Covers(shape.Geometry)))
            {
                outline = new GeometryCollection([outline, .. shapes.Select(shape => shape.Geometry)]).ConvexHull();
            }

            shapes.InsertRange(0, PlanGeometry.Tidy(new PlanShape(ShapeKind.Outline, outline)));
        }

        return new FloorPlan(shapes);
    }

    private ImportedSite Build(double? givenStoreyM)
    {
        List<Feature> features = [.. _building.Features.Select(Interpret).OfType<Feature>()];
        var mappedLevels = features.Where(feature => feature.Kind != ShapeKind.Other).SelectMany(feature => feature.Floors);
        List<int> levels = [.. _building.DeclaredLevels.Union(mappedLevels)];
        levels = levels.Count == 0 ? [] : [.. AssumedFloors.Between(levels.Min(), levels.Max()).Except(_building.MissingLevels)];
        if (levels.Count == 0)
        {
            throw new UserException(
                $"{_path} gives no levels: it needs rooms tagged with level, or a building with building:levels.");
        }

        double storeyM = givenStoreyM ?? _building.StoreyM ?? AssumedFloors.UsualStoreyM;
        var labels = Labels(features);
        var middle = (_building.Outline ?? features[0].Element).Geometry!.EnvelopeInternal.Centre;
        var frame = new PlanFrame(new GeoPoint(middle.Y, middle.X));
        var site = new Site
        {
            Name = _building.Name ?? Path.GetFileName(_path).Split('.')[0],
            Attribution = Attribution,
            Address = _building.Address,
            PlanFrame = frame,
            Floors = AssumedFloors.Stack(levels, storeyM, isGuess: givenStoreyM is null)
                .ConvertAll(floor => floor with { Label = labels.GetValueOrDefault(floor.Level) }),
            Entrances = [.. Entrances(features).Where(entrance => levels.Contains(entrance.Level))],
        };
        _notes.AddRange(givenStoreyM is null && levels.Count > 1 ? [AssumedFloors.Note(storeyM)] : []);
        _notes.AddRange(_linesByRemark.Select(Describe));
        return ImportedSite.From(site, DrawPlans(features, levels, frame), _notes);
    }

    private Feature? Interpret(OsmElement element)
    {
        string text = $"{element["level"]};{element["repeat_on"]}";
        if (text == ";")
        {
            Remark(element, "An entrance without a level is taken to be on level 0");
            text = "0";
        }

        if (OsmLevels.Parse(text) is not { } levels)
        {
            Remark(element, $"Left out, since \"{ImportedText.OneLine(text.Trim(';'))}\" is not a level");
            return null;
        }

        if (!levels.All(double.IsInteger))
        {
            Remark(element, "A level such as 0.5 or 0,5 is taken as part of the stairs, not as a floor");
        }

        return new Feature(element, OsmShapes.KindOf(element), levels);
    }

    private static IEnumerable<Entrance> Entrances(List<Feature> features) =>
        from feature in features
        where feature.Element.Has("entrance") && feature.Element.Geometry is Point
        let element = feature.Element
        let use = element["entrance"] == "yes" ? null : element["entrance"]
        from level in feature.Floors
        select new Entrance(
            level,
            new GeoPoint(element.Geometry!.Coordinate.Y, element.Geometry.Coordinate.X),
            ImportedText.OneLine(element["name"] ?? element["entrance:name"] ?? element["ref"] ?? use));

    private Dictionary<int, FloorPlan> DrawPlans(List<Feature> features, List<int> levels, PlanFrame frame)
    {
        var shapesByLevel = levels.ToDictionary(level => level, _ => new List<PlanShape>());
        foreach (var feature in features.Where(feature => feature.Kind != ShapeKind.Other))
        {
            var inMetres = feature.Element with { Geometry = PlanGeometry.ToMetres(feature.Element.Geometry!, frame) };
            List<PlanShape> shapes = [.. OsmShapes.Draw(inMetres, feature.Kind).SelectMany(PlanGeometry.Tidy)];
            foreach (int level in feature.Floors.Where(shapesByLevel.ContainsKey))
            {
                shapesByLevel[level].AddRange(shapes);
            }
        }

        var footprint = _building.Outline is { Geometry: { } outline } ? PlanGeometry.ToMetres(outline, frame) : null;
        return shapesByLevel.Select(level => (level.Key, Plan: Outlined(level.Value, footprint)))
            .Where(level => level.Plan.Shapes.Count > 0)
            .ToDictionary();
    }

    private void Remark(OsmElement element, string remark)
    {
        _linesByRemark.TryAdd(remark, []);
        _linesByRemark[remark].Add(element.Line);
    }

    private static string Describe(KeyValuePair<string, List<int>> remark)
    {
        var lines = remark.Value;
        string more = lines.Count > MostLinesListed ? $" and {lines.Count - MostLinesListed} more" : "";
        return $"{remark.Key}: line {string.Join(", ", lines.Order().Take(MostLinesListed))}{more}.";
    }

    private sealed record Feature(OsmElement Element, ShapeKind Kind, double[] Levels)
    {
        public IEnumerable<int> Floors => OsmShapes.FloorsOf(Kind, Levels);
    }
}
