using Aed.Firmware.Estimation;
using Aed.Replay;
using Aed.Sites;
using ScottPlot;

namespace Aed.Cli.Commands.Recordings;

/// <summary>Height against time, with its uncertainty, the climbs and rides, and the site's floors.</summary>
internal static class HeightPlot
{
    public const int WidthPx = 1200;
    public const int HeightPx = 520;

    private const double MinHeightSpanM = 2;
    private static readonly Color Blue = Color.FromHex("#0B5FA5");

    // Hues that stay apart for colour-blind readers.
    private static readonly (string Name, Color Colour, Activity Up, Activity Down)[] Passages =
    [
        ("stairs", Color.FromHex("#E69F00"), Activity.StairsUp, Activity.StairsDown),
        ("elevator", Color.FromHex("#009E73"), Activity.ElevatorUp, Activity.ElevatorDown),
        ("escalator", Color.FromHex("#CC79A7"), Activity.EscalatorUp, Activity.EscalatorDown),
    ];

    public static Plot Draw(string title, IReadOnlyList<ReplayRow> rows, Site? site, Floor? start)
    {
        var (unit, unitS) = (rows[^1].TimeS - rows[0].TimeS) switch
        {
            > 3 * 3600 => ("h", 3600.0),
            > 1200 => ("min", 60.0),
            _ => ("s", 1.0),
        };
        double[] times = [.. rows.Select(row => (row.TimeS - rows[0].TimeS) / unitS)];
        double[] lowsM = [.. rows.Select(row => row.HeightM - (2.0 * row.SigmaM))];
        double[] highsM = [.. rows.Select(row => row.HeightM + (2.0 * row.SigmaM))];

        var plot = new Plot();
        ShadePassages(plot, rows, times);
        var band = plot.Add.FillY(times, lowsM, highsM);
        band.FillColor = Blue.WithAlpha(0.18);
        band.LineWidth = 0;
        band.MarkerSize = 0;
        band.LegendText = "± 2 sigma";
        var line = plot.Add.ScatterLine(times, rows.Select(row => (double)row.HeightM).ToArray(), Blue);
        line.LineWidth = 2;
        line.LegendText = "height";
        if (site is not null && start is not null)
        {
            MarkFloors(plot, site, start);
        }

        double marginM = Math.Max(0.05 * (highsM.Max() - lowsM.Min()), (MinHeightSpanM - highsM.Max() + lowsM.Min()) / 2);
        plot.Axes.SetLimits(0, Math.Max(times[^1], 1), lowsM.Min() - marginM, highsM.Max() + marginM);
        plot.Title(title);
        plot.XLabel($"Time from the start ({unit})");
        plot.YLabel("Height above the start (m)");
        plot.ShowLegend(Edge.Bottom);
        return plot;
    }

    private static void ShadePassages(Plot plot, IReadOnlyList<ReplayRow> rows, double[] times)
    {
        foreach (var (name, colour, up, down) in Passages)
        {
            string legend = name;
            int first = -1;
            for (int index = 0; index <= rows.Count; index++)
            {
                bool isInside = index < rows.Count && (rows[index].Activity == up || rows[index].Activity == down);
                if (isInside && first < 0)
                {
                    first = index;
                }
                else if (!isInside && first >= 0)
                {
                    var span = plot.Add.HorizontalSpan(
                        times[first], times[Math.Min(index, rows.Count - 1)], colour.WithAlpha(0.25));
                    span.LineWidth = 0;
                    span.LegendText = legend;
                    (first, legend) = (-1, "");
                }
            }
        }
    }

    private static void MarkFloors(Plot plot, Site site, Floor start)
    {
        foreach (var floor in site.Floors)
        {
            double heightM = floor.HeightM - start.HeightM;
            plot.Add.HorizontalLine(heightM, 1, Colors.DimGray, LinePattern.Dashed);
            var label = plot.Add.Text($" {floor.DisplayName}", 0, heightM);
            label.LabelAlignment = Alignment.LowerLeft;
            label.LabelFontColor = Colors.Black;
        }
    }
}
