using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Aed.Sites.Import;

/// <summary>Finds stairs, elevators and escalators as shapes of one kind that stand above each other on several floors.</summary>
internal static class ConnectorFinder
{
    private const double TouchingM = 0.3;
    private const int Decimals = 2;

    private static readonly (ShapeKind Shape, ConnectorKind Connector)[] Kinds =
    [
        (ShapeKind.Stairs, ConnectorKind.Stairs),
        (ShapeKind.Elevator, ConnectorKind.Elevator),
        (ShapeKind.Escalator, ConnectorKind.Escalator),
    ];

    public static List<Connector> Find(IReadOnlyDictionary<int, FloorPlan> plans)
    {
        var connectors = new List<Connector>();
        foreach (var (shapeKind, kind) in Kinds)
        {
            List<Piece> pieces = [.. plans.SelectMany(
                plan => plan.Value.Shapes.Where(shape => shape.Kind == shapeKind), (plan, shape) => new Piece(plan.Key, shape))];
            connectors.AddRange(
                GroupTouching(pieces).Select(stack => Describe(kind, stack)).Where(found => found.Levels.Count > 1));
        }

        return connectors;
    }

    private static IEnumerable<List<Piece>> GroupTouching(List<Piece> pieces)
    {
        var index = new STRtree<Piece>();
        pieces.ForEach(piece => index.Insert(piece.Shape.Geometry.EnvelopeInternal, piece));
        var grouped = new HashSet<Piece>(ReferenceEqualityComparer.Instance);
        foreach (var first in pieces.Where(grouped.Add))
        {
            List<Piece> group = [first];
            for (int next = 0; next < group.Count; next++)
            {
                var geometry = group[next].Shape.Geometry;
                var reach = geometry.EnvelopeInternal.Copy();
                reach.ExpandBy(TouchingM);
                group.AddRange(index.Query(reach).Where(
                    other => !grouped.Contains(other) && other.Shape.Geometry.IsWithinDistance(geometry, TouchingM)
                        && grouped.Add(other)));
            }

            yield return group;
        }
    }

    private static Connector Describe(ConnectorKind kind, List<Piece> stack)
    {
        var middle = new GeometryCollection([.. stack.Select(piece => piece.Shape.Geometry)]).Centroid;
        return new Connector(
            kind,
            [.. stack.Select(piece => piece.Level).Distinct().Order()],
            new PlanPoint(Math.Round(middle.X, Decimals), Math.Round(middle.Y, Decimals)),
            stack.Select(piece => ImportedText.OneLine(piece.Shape.Name)).FirstOrDefault(name => name is not null));
    }

    private sealed record Piece(int Level, PlanShape Shape);
}
