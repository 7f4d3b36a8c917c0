using Aed.Common;
using Aed.Tracking.Fusion;

namespace Aed.Tracking.Reports;

/// <summary>A track in a few lines, for people.</summary>
internal static class TrackSummary
{
    /// <param name="startS">When the recording begins.</param>
    public static void Write(TextWriter output, IReadOnlyList<TrackPoint> points, double startS)
    {
        output.WriteLine($"Located {Spoken.Duration(points[0].TimeS - startS)} after the start.");
        foreach (var stay in TrackPoint.Stays(points))
        {
            output.WriteLine(
                $"{stay[0].PlaceName}, from {Spoken.Duration(stay[0].TimeS - startS)}: "
                + $"{Describe(stay[0])} to {Describe(stay[^1])}");
        }

        var radios = points.Zip(points.Skip(1))
            .GroupBy(pair => pair.First.RadioNames, pair => pair.Second.TimeS - pair.First.TimeS)
            .Select(spells => $"{spells.Key} for {Spoken.Duration(spells.Sum())}");
        output.WriteLine($"Radios needed: {string.Join(", ", radios.DefaultIfEmpty(points[0].RadioNames))}.");
        output.WriteLine(
            $"Last position: {Describe(points[^1])}, within {PositionEstimate.SigmasFor95Percent * points[^1].SigmaM:F1} m.");
    }

    private static string Describe(TrackPoint point) => $"({point.At.XM:F1}, {point.At.YM:F1})";
}
