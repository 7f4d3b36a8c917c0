using Aed.Common;
using Aed.Tracking.Fusion;

namespace Aed.Tracking.Reports;

/// <summary>A track in a few lines, for people.</summary>
internal static class TrackSummary
{
    /// <param name="startS">When the recording begins.</param>
    /// <param name="endsLocated">False if the position was lost after the last point.</param>
    public static void Write(TextWriter output, IReadOnlyList<TrackPoint> points, double startS, bool endsLocated)
    {
        output.WriteLine($"Located {Spoken.Duration(points[0].TimeS - startS)} after the start.");
        foreach (var stay in TrackPoint.Stays(points))
        {
            string since = stay[0].FollowsLoss ? "found again at" : "from";
            output.WriteLine(
                $"{stay[0].PlaceName}, {since} {Spoken.Duration(stay[0].TimeS - startS)}: "
                + $"{Describe(stay[0])} to {Describe(stay[^1])}");
        }

        var radios = points.Zip(points.Skip(1))
            .GroupBy(pair => pair.First.RadioNames, pair => pair.Second.TimeS - pair.First.TimeS)
            .Select(spells => $"{spells.Key} for {Spoken.Duration(spells.Sum())}");
        output.WriteLine($"Radios needed: {string.Join(", ", radios.DefaultIfEmpty(points[0].RadioNames))}.");

        var last = points[^1];
        string place = $"{Describe(last)}, within {PositionEstimate.SigmasFor95Percent * last.SigmaM:F1} m";
        output.WriteLine(endsLocated
            ? $"Last position: {place}."
            : $"Lost at {Spoken.Duration(last.TimeS - startS)}, and not found again. Last known: {place}.");
    }

    private static string Describe(TrackPoint point) => $"({point.At.XM:F1}, {point.At.YM:F1})";
}
