using System.Globalization;

namespace Aed.Tracking.Reports;

/// <summary>A row per step or fix.</summary>
internal static class TrackCsv
{
    public static void Write(TextWriter output, IEnumerable<TrackPoint> points)
    {
        output.WriteLine("time_s,x_m,y_m,sigma_m,floor,event,radios");
        foreach (var point in points)
        {
            output.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"{point.TimeS:F3},{point.At.XM:F2},{point.At.YM:F2},{point.SigmaM:F2},"
                + $"{point.Level},{point.EventName},{point.RadioNames}"));
        }
    }
}
