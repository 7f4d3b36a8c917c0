using Aed.Cli.Commands.Sites;
using Aed.Sites;
using Aed.Sites.Plans;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using NetTopologySuite.Geometries;
using ScottPlot;
using Coordinates = ScottPlot.Coordinates;

namespace Aed.Cli.Commands.Tracking;

/// <summary>A track on the part of the plan around it, with a panel for each floor visited.</summary>
internal sealed class TrackPlot
{
    public const int WidthPx = 1200;

    private const int TitleAndLegendPx = 120;
    private const int TallestPx = 6000;
    private const double MarginM = 8;
    private const double GapM = 2;
    private const double LeastAspect = 1.4;
    private static readonly Color PathColour = Color.FromHex("#0B5FA5");
    private static readonly Color TruthColour = Color.FromHex("#D55E00");

    private readonly IReadOnlyList<TrackPoint> _points;
    private readonly IReadOnlyDictionary<int, FloorPlan> _plans;
    private readonly ILookup<int?, PlanPoint>? _truth;
    private readonly List<int?> _levels;
    private readonly Envelope _window = new();
    private readonly int _columns;

    /// <param name="truth">Surveyed points to mark, by level.</param>
    public TrackPlot(
        IReadOnlyList<TrackPoint> points, IReadOnlyDictionary<int, FloorPlan> plans, ILookup<int?, PlanPoint>? truth = null)
    {
        (_points, _plans, _truth) = (points, plans, truth);
        _levels = [.. points.Select(point => point.Level).Distinct()];
        _columns = (int)Math.Ceiling(Math.Sqrt(_levels.Count));
        foreach (var at in points.Select(point => point.At).Concat(truth?.SelectMany(floor => floor) ?? []))
        {
            _window.ExpandToInclude(at.XM, at.YM);
        }

        _window.ExpandBy(MarginM);
        _window.ExpandBy(Math.Max(0, LeastAspect * _window.Height - _window.Width) / 2, 0);
    }

    public int HeightPx =>
        (int)Math.Min(TallestPx, WidthPx * Rows * _window.Height / (_columns * _window.Width)) + TitleAndLegendPx;

    private int Rows => (_levels.Count + _columns - 1) / _columns;

    public Plot Draw(string title)
    {
        var plot = new Plot();
        _levels.ForEach(level => DrawFloor(plot, level));
        foreach (var (index, stay) in TrackPoint.Stays(_points).Index())
        {
            var line = plot.Add.ScatterLine(stay.Select(point => Place(point.Level, point.At)).ToArray(), PathColour);
            (line.LineWidth, line.LegendText) = (2, index == 0 ? "path" : "");
        }

        var (first, last) = (_points[0], _points[^1]);
        plot.Add.Marker(Place(first.Level, first.At), MarkerShape.OpenSquare, size: 12, PathColour).LegendText = "first position";
        plot.Add.Marker(Place(last.Level, last.At), MarkerShape.FilledCircle, size: 12, PathColour)
            .LegendText = "last known, with its 95% circle";
        var circle = plot.Add.Circle(Place(last.Level, last.At), PositionEstimate.SigmasFor95Percent * last.SigmaM);
        (circle.LineColor, circle.FillColor, circle.LineWidth) = (PathColour, PathColour.WithAlpha(0.12), 1);

        plot.Title(title);
        plot.XLabel(_levels.Count == 1 ? "plan metres" : "metres");
        plot.HideGrid();
        plot.ShowLegend(Edge.Bottom);
        plot.Legend.Orientation = Orientation.Horizontal;
        var corner = _levels.Count == 1 ? new Coordinates(_window.MinX, _window.MinY) : Coordinates.Origin;
        plot.Axes.SetLimitsX(corner.X, corner.X + _columns * (_window.Width + GapM) - GapM);
        plot.Axes.SetLimitsY(corner.Y, corner.Y + Rows * (_window.Height + GapM) - GapM);
        plot.Axes.SquareUnits();
        return plot;
    }

    /// <summary>One floor keeps the plan's own coordinates; several are laid out side by side.</summary>
    private Coordinates Place(int? level, PlanPoint at)
    {
        var (row, column) = Math.DivRem(_levels.IndexOf(level), _columns);
        return _levels.Count == 1
            ? new Coordinates(at.XM, at.YM)
            : new Coordinates(
                at.XM - _window.MinX + column * (_window.Width + GapM),
                at.YM - _window.MinY + (Rows - 1 - row) * (_window.Height + GapM));
    }

    private void DrawFloor(Plot plot, int? level)
    {
        if (level is not null && _plans.TryGetValue(level.Value, out var plan))
        {
            SitePlot.DrawPlan(plot, Crop(plan), (xM, yM) => Place(level, new PlanPoint(xM, yM)));
        }

        if (_truth?.Contains(level) == true)
        {
            var marks = plot.Add.ScatterPoints(_truth[level].Select(at => Place(level, at)).ToArray(), TruthColour);
            (marks.MarkerShape, marks.MarkerSize, marks.LegendText) =
                (MarkerShape.FilledDiamond, 11, level == _levels[0] ? "truth" : "");
        }

        var label = plot.Add.Text(
            _points.First(point => point.Level == level).PlaceName, Place(level, new PlanPoint(_window.MinX, _window.MaxY)));
        (label.LabelAlignment, label.LabelFontSize, label.LabelFontColor) = (Alignment.UpperLeft, 16, Colors.Black);
        (label.LabelBackgroundColor, label.LabelPadding) = (Colors.White, 3);
    }

    private FloorPlan Crop(FloorPlan plan)
    {
        var window = GeometryFactory.Default.ToGeometry(_window);
        return new FloorPlan([.. plan.Shapes
            .Where(shape => shape.Geometry.EnvelopeInternal.Intersects(_window))
            .SelectMany(shape => GeoJsonPlan.ValidParts(shape.Geometry.Intersection(window))
                .Select(part => shape with { Geometry = part }))]);
    }
}
