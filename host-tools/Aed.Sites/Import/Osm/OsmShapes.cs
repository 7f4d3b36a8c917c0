using NetTopologySuite.Geometries;

namespace Aed.Sites.Import.Osm;

/// <summary>What Simple Indoor Tagging means on a floor plan.</summary>
internal static class OsmShapes
{
    private const double DoorRadiusM = 0.6;
    private const double CarRadiusM = 1;
    private const int SegmentsPerQuarter = 2;

    public static ShapeKind KindOf(OsmElement element)
    {
        string?[] uses = [element["highway"], element["room"], element["indoor"], element["building:part"]];
        if (uses.Contains("elevator"))
        {
            return ShapeKind.Elevator;
        }

        if (element.Geometry is Point)
        {
            return element.Has("entrance") || element["door"] is not null || element["indoor"] == "door"
                ? ShapeKind.Door
                : ShapeKind.Other;
        }

        if (uses.Contains("steps") || uses.Contains("stairs") || element.Has("stairs") || element.Has("stairwell"))
        {
            return element.Has("conveying") ? ShapeKind.Escalator : ShapeKind.Stairs;
        }

        return (element["indoor"], element.Geometry) switch
        {
            ("wall", _) => ShapeKind.Wall,
            ("column", IPolygonal) => ShapeKind.Block,
            ("room", IPolygonal) => ShapeKind.Room,
            ("corridor" or "area", IPolygonal) => ShapeKind.Corridor,
            ("level", IPolygonal) => ShapeKind.Outline,
            (_, IPolygonal) when element["area"] == "yes" && (element.Has("highway") || element.Has("public_transport")) =>
                ShapeKind.Corridor,
            _ => ShapeKind.Other,
        };
    }

    /// <summary>A flight to a half level is on the way to the next floor; anything else on one belongs to no floor.</summary>
    public static IEnumerable<int> FloorsOf(ShapeKind kind, double[] levels) => kind is ShapeKind.Stairs or ShapeKind.Escalator
        ? levels.SelectMany(level => new[] { (int)Math.Floor(level), (int)Math.Ceiling(level) }).Distinct()
        : levels.Where(double.IsInteger).Select(level => (int)level);

    /// <param name="element">In metres.</param>
    public static IEnumerable<PlanShape> Draw(OsmElement element, ShapeKind kind)
    {
        var geometry = (kind, element.Geometry!) switch
        {
            (ShapeKind.Door, var point) => point.Buffer(DoorRadiusM, SegmentsPerQuarter),
            (ShapeKind.Elevator, Point point) => point.Buffer(CarRadiusM, SegmentsPerQuarter),
            (ShapeKind.Wall, Polygon ring) when element["area"] != "yes" => AsLines(ring),
            var (_, asMapped) => asMapped,
        };
        yield return new PlanShape(kind, geometry, element["name"] ?? element["ref"]);

        // A room's walls are implied, not drawn.
        if (element["indoor"] == "room" && element.Geometry is IPolygonal)
        {
            yield return new PlanShape(ShapeKind.Wall, AsLines(geometry));
        }
    }

    private static MultiLineString AsLines(Geometry area)
    {
        var boundary = area.Boundary;
        return new MultiLineString([.. Enumerable.Range(0, boundary.NumGeometries)
            .Select(ring => new LineString(boundary.GetGeometryN(ring).Coordinates))]);
    }
}
