using System.Runtime.InteropServices;
using Aed.Common;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Union;

namespace Aed.Tracking.Space;

/// <summary>
/// Where a floor plan lets people stand and pass. Queries cost the same on any size of plan, and may come from any thread.
/// </summary>
internal sealed class WalkableArea
{
    private const double CellM = 2;
    private const double WidestPlanM = 10_000;

    /// <summary>A door is often drawn thinner than the wall that it opens.</summary>
    private const double DoorReachM = 0.2;

    private readonly Dictionary<Cell, List<Edge>> _edges = [];
    private readonly STRtree<IndexedPointInAreaLocator> _solids = new();
    private readonly STRtree<Geometry> _doors = new();
    private readonly IndexedPointInAreaLocator _outline;

    public WalkableArea(FloorPlan plan)
    {
        var outline = OutlineOf(plan);
        Bounds = outline.EnvelopeInternal;
        AreaM2 = outline.Area;
        _outline = new IndexedPointInAreaLocator(outline);
        AddEdges(outline, canHaveDoors: false);
        foreach (var obstacle in plan.Of(ShapeKind.Block).Concat(plan.Of(ShapeKind.Wall)))
        {
            AddEdges(obstacle, canHaveDoors: true);
            if (obstacle is Polygon)
            {
                _solids.Insert(obstacle.EnvelopeInternal, new IndexedPointInAreaLocator(obstacle));
            }
        }

        foreach (var door in plan.Of(ShapeKind.Door))
        {
            var reach = door.EnvelopeInternal.Copy();
            reach.ExpandBy(DoorReachM);
            _doors.Insert(reach, door);
        }

        _solids.Build();
        _doors.Build();
    }

    public Envelope Bounds { get; }

    /// <summary>Inside the outline, blocks included.</summary>
    public double AreaM2 { get; }

    public bool Contains(PlanPoint point)
    {
        var place = new Coordinate(point.XM, point.YM);
        return _outline.Locate(place) == Location.Interior
            && _solids.Query(new Envelope(place)).All(solid => solid.Locate(place) == Location.Exterior);
    }

    /// <summary>Whether the straight line between two nearby points is free of walls.</summary>
    public bool CanPass(PlanPoint from, PlanPoint to)
    {
        var (first, last) = CellsSpanning(from, to);
        for (int column = first.Column; column <= last.Column; column++)
        {
            for (int row = first.Row; row <= last.Row; row++)
            {
                if (_edges.TryGetValue(new Cell(column, row), out var edges) && IsBlocked(from, to, edges))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static Geometry OutlineOf(FloorPlan plan)
    {
        if (plan.Bounds.MaxExtent > WidestPlanM)
        {
            throw new UserException(
                $"The plan is {plan.Bounds.MaxExtent:F0} units wide, which is no building. It must be in metres.");
        }

        Geometry[] outlines = [.. plan.Of(ShapeKind.Outline).OfType<Polygon>()];
        var outline = outlines.Length switch
        {
            0 => new GeometryCollection([.. plan.Shapes.Select(shape => shape.Geometry)]).ConvexHull(),
            1 => outlines[0],
            _ => UnaryUnionOp.Union(outlines),
        };
        return outline.Area > 0 ? outline : throw new UserException("The plan encloses no area to walk in.");
    }

    private static (Cell First, Cell Last) CellsSpanning(PlanPoint a, PlanPoint b) => (
        Cell.Of(new PlanPoint(Math.Min(a.XM, b.XM), Math.Min(a.YM, b.YM)), CellM),
        Cell.Of(new PlanPoint(Math.Max(a.XM, b.XM), Math.Max(a.YM, b.YM)), CellM));

    private bool IsBlocked(PlanPoint from, PlanPoint to, List<Edge> edges)
    {
        var move = to - from;
        foreach (ref readonly var edge in CollectionsMarshal.AsSpan(edges))
        {
            var offset = edge.Start - from;
            double crossing = move.Cross(edge.Span);
            double alongMove = offset.Cross(edge.Span) / crossing;
            if (alongMove is >= 0 and <= 1 && offset.Cross(move) / crossing is >= 0 and <= 1
                && !(edge.CanHaveDoors && IsInDoor(from + move * alongMove)))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsInDoor(PlanPoint point)
    {
        if (_doors.IsEmpty)
        {
            return false;
        }

        var place = new Point(point.XM, point.YM);
        return _doors.Query(place.EnvelopeInternal).Any(door => door.IsWithinDistance(place, DoorReachM));
    }

    private void AddEdges(Geometry shape, bool canHaveDoors)
    {
        foreach (var line in LinearComponentExtracter.GetLines(shape))
        {
            var corners = Array.ConvertAll(line.Coordinates, corner => new PlanPoint(corner.X, corner.Y));
            for (int index = 1; index < corners.Length; index++)
            {
                AddEdge(new Edge(corners[index - 1], corners[index] - corners[index - 1], canHaveDoors));
            }
        }
    }

    /// <summary>In pieces no longer than a cell, so that a long diagonal wall enters only the cells along it.</summary>
    private void AddEdge(Edge edge)
    {
        int pieces = (int)Math.Ceiling(edge.Span.LengthM / CellM);
        for (int piece = 0; piece < pieces; piece++)
        {
            var (first, last) = CellsSpanning(
                edge.Start + edge.Span * piece / pieces, edge.Start + edge.Span * (piece + 1) / pieces);
            foreach (var cell in (ReadOnlySpan<Cell>)[first, last, new(first.Column, last.Row), new(last.Column, first.Row)])
            {
                var edges = CollectionsMarshal.GetValueRefOrAddDefault(_edges, cell, out _) ??= [];
                if (edges.Count == 0 || edges[^1] != edge)
                {
                    edges.Add(edge);
                }
            }
        }
    }

    private readonly record struct Edge(PlanPoint Start, PlanPoint Span, bool CanHaveDoors);
}
