using Aed.Common;
using Aed.Firmware;
using Aed.Firmware.Estimation;

namespace Aed.Replay.Reports;

/// <summary>The summary, for people.</summary>
internal sealed class TextReport(TextWriter output, string title) : IReplayReport
{
    private const double WorthMentioningS = 1;

    public void Add(in ReplayRow row)
    {
    }

    public void Finish(ReplaySummary summary)
    {
        var last = summary.Last;
        output.WriteLine(title);
        Line("Duration", Spoken.Duration(summary.DurationS));
        Line("Steps", last.Strides > 0 ? $"{last.Steps} ({last.Strides} strides)" : $"{last.Steps}");
        Line("End height", $"{Spoken.Height(last.HeightM)} ± {last.SigmaM:F2} m from the start (one sigma)");
        Line("Range", $"{Spoken.Height(summary.LowestM)} to {Spoken.Height(summary.HighestM)} m");
        Line("End floor", last.Floor is null
            ? "not anchored (give --site and --floor)"
            : $"{last.Floor}{(last.IsFloorCertain ? "" : " (uncertain)")}");
        if (summary.Floors.Count > 1)
        {
            Line("Floors", string.Join(" > ", summary.Floors) + (summary.HasMoreFloors ? " > ..." : ""));
        }

        Line("Activity", Durations(
            Enum.GetValues<Activity>().Select(activity => (activity.Name(), summary.SecondsIn(activity)))));
        Line("Sensors", Durations(
        [
            ("no readings", summary.GapsS),
            ("no usable IMU", summary.ImuMissingS),
            ("no barometer", summary.BarometerMissingS),
            ("pressure rejected", summary.PressureRejectedS),
        ]));
        Line("Falls", summary.Falls > 0 ? $"{summary.Falls}" : "");
    }

    private static string Durations(IEnumerable<(string Name, double Seconds)> parts) =>
        string.Join(", ", parts.Where(part => part.Seconds >= WorthMentioningS)
            .Select(part => $"{part.Name} {Spoken.Duration(part.Seconds)}"));

    private void Line(string label, string value)
    {
        if (value.Length > 0)
        {
            output.WriteLine($"  {label,-11} {value}");
        }
    }
}
