using Aed.Common;
using Aed.Sites.Plans;
using NetTopologySuite.Geometries;

namespace Aed.Sites;

internal enum ShapeKind
{
    /// <summary>Of no known kind: drawn, and otherwise ignored.</summary>
    Other,

    /// <summary>Nobody walks outside the outlines.</summary>
    Outline,

    /// <summary>An area that nobody walks in.</summary>
    Block,
    Wall,
    Room,
    Corridor,

    /// <summary>An opening, which may be drawn over its wall.</summary>
    Door,
    Stairs,
    Elevator,
    Escalator,
    Furniture,
}

/// <summary>One valid polygon, line or point; never a collection.</summary>
internal sealed record PlanShape(ShapeKind Kind, Geometry Geometry, string? Name = null);

/// <summary>One floor's shapes, in metres, with y a quarter turn anticlockwise from x.</summary>
internal sealed class FloorPlan(IReadOnlyList<PlanShape> shapes)
{
    public IReadOnlyList<PlanShape> Shapes => shapes;

    public Envelope Bounds { get; } =
        shapes.Aggregate(new Envelope(), (bounds, shape) => bounds.ExpandedBy(shape.Geometry.EnvelopeInternal));

    /// <summary>Reads GeoJSON, gzipped or not, and keeps its coordinates as they stand.</summary>
    /// <exception cref="UserException">Names the line and the cause.</exception>
    public static FloorPlan Load(string path)
    {
        var file = GeoJsonPlan.Read(path);
        return file.IsInDegrees
            ? throw new UserException($"{path} is in degrees, and a plan must be in metres. Convert it with 'aed site import'.")
            : file.Plan;
    }

    public IEnumerable<Geometry> Of(ShapeKind kind) => shapes.Where(shape => shape.Kind == kind).Select(shape => shape.Geometry);

    public string ToGeoJson() => GeoJsonPlan.Write(this);
}
