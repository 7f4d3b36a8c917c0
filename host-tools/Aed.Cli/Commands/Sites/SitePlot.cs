using Aed.Sites;
using NetTopologySuite.Geometries;
using ScottPlot;
using Coordinates = ScottPlot.Coordinates;

namespace Aed.Cli.Commands.Sites;

/// <summary>Every floor plan of a site, side by side at one scale, lowest first.</summary>
internal sealed class SitePlot
{
    public const int WidthPx = 1600;

    private const int TitleAndLegendPx = 130;
    private const int TallestPx = 8000;
    private const double CellOverPlan = 1.12;

    // In drawing order.
    private static readonly (ShapeKind Kind, string Colour)[] Styles =
    [
        (ShapeKind.Outline, "#f2f2f2"),
        (ShapeKind.Corridor, "#fdf0c8"),
        (ShapeKind.Room, "#d5e6f5"),
        (ShapeKind.Block, "#b0b0b0"),
        (ShapeKind.Other, "#d9c6e0"),
        (ShapeKind.Furniture, "#c9b8a3"),
        (ShapeKind.Stairs, "#009e73"),
        (ShapeKind.Escalator, "#0072b2"),
        (ShapeKind.Elevator, "#cc3d8f"),
        (ShapeKind.Wall, "#303030"),
        (ShapeKind.Door, "#e69f00"),
    ];

    private readonly Site _site;
    private readonly IReadOnlyDictionary<int, FloorPlan> _plans;
    private readonly Envelope _cell = new();
    private readonly int _columns;
    private readonly int _rows;

    public SitePlot(Site site, IReadOnlyDictionary<int, FloorPlan> plans)
    {
        (_site, _plans) = (site, plans);
        plans.Values.ToList().ForEach(plan => _cell.ExpandToInclude(plan.Bounds));
        _cell.ExpandBy(Math.Max(1, _cell.MaxExtent * (CellOverPlan - 1) / 2));
        _columns = Math.Clamp((int)Math.Ceiling(Math.Sqrt(plans.Count * _cell.Height / _cell.Width)), 1, plans.Count);
        _rows = (plans.Count + _columns - 1) / _columns;
    }

    public int HeightPx => (int)Math.Min(TallestPx, WidthPx * _rows * _cell.Height / (_columns * _cell.Width)) + TitleAndLegendPx;

    public Plot Draw()
    {
        var plot = new Plot();
        foreach (var (index, floor) in _site.Floors.Where(floor => _plans.ContainsKey(floor.Level)).Index())
        {
            var corner = new Coordinates(index % _columns * _cell.Width, (_rows - 1 - (index / _columns)) * _cell.Height);
            DrawFloor(plot, floor, (xM, yM) => new Coordinates(corner.X + xM - _cell.MinX, corner.Y + yM - _cell.MinY));
        }

        foreach (var (kind, colour) in Styles.Where(style => _plans.Values.Any(plan => plan.Of(style.Kind).Any())))
        {
            plot.Legend.ManualItems.Add(new LegendItem { LabelText = $"{kind}", FillColor = Color.FromHex(colour) });
        }

        plot.Title(_site.Attribution is null ? _site.Name : $"{_site.Name} ({_site.Attribution})");
        plot.XLabel("metres");
        plot.HideGrid();
        plot.ShowLegend(Edge.Bottom);
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Axes.SetLimits(0, _columns * _cell.Width, 0, _rows * _cell.Height);
        plot.Axes.SquareUnits();
        return plot;
    }

    /// <param name="place">Where a plan point goes in the plot.</param>
    public static void DrawPlan(Plot plot, FloorPlan plan, Func<double, double, Coordinates> place)
    {
        foreach (var (kind, colour) in Styles)
        {
            foreach (var shape in plan.Of(kind))
            {
                DrawShape(plot, shape, Color.FromHex(colour), place);
            }
        }
    }

    private void DrawFloor(Plot plot, Floor floor, Func<double, double, Coordinates> place)
    {
        DrawPlan(plot, _plans[floor.Level], place);
        var entrances = _site.Entrances.Where(entrance => entrance.Level == floor.Level);
        foreach (var at in entrances.Select(entrance => _site.PlanFrame?.ToPlan(entrance.Position)).OfType<PlanPoint>())
        {
            var marker = plot.Add.Marker(place(at.XM, at.YM), MarkerShape.FilledTriangleUp, size: 11, Colors.Red);
            marker.LegendText = plot.GetPlottables<ScottPlot.Plottables.Marker>().Count() == 1 ? "Entrance" : "";
        }

        var label = plot.Add.Text($"Floor {floor.DisplayName}, {floor.HeightM:0.#} m", place(_cell.Centre.X, _cell.MaxY));
        (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor) = (Alignment.UpperCenter, 16, Colors.Black);
    }

    private static void DrawShape(Plot plot, Geometry shape, Color colour, Func<double, double, Coordinates> place)
    {
        Coordinates[] Points(Geometry line) => [.. line.Coordinates.Select(point => place(point.X, point.Y))];
        if (shape is not Polygon polygon)
        {
            plot.Add.ScatterLine(Points(shape), colour).LineWidth = 1;
            return;
        }

        // One path fills the shell and not its holes if it runs round each the other way, and returns by the way it came.
        var normal = (Polygon)polygon.Normalized();
        var shell = Points(normal.Shell);
        var fill = plot.Add.Polygon([.. shell, .. normal.Holes.SelectMany(hole => Points(hole).Append(shell[0]))]);
        (fill.FillColor, fill.LineWidth) = (colour, 0);
        foreach (var ring in normal.Holes.Prepend(normal.Shell))
        {
            plot.Add.ScatterLine(Points(ring), colour.Darken(0.25)).LineWidth = 0.5f;
        }
    }
}
