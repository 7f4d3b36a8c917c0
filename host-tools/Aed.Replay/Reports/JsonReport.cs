using System.Text.Json.Nodes;
using Aed.Firmware;
using Aed.Firmware.Estimation;

namespace Aed.Replay.Reports;

/// <summary>One JSON object, streamed: a row a line, then the summary.</summary>
internal sealed class JsonReport(TextWriter output) : IReplayReport
{
    private string _beforeRow = "{\"version\":1,\"rows\":[\n";

    public void Add(in ReplayRow row)
    {
        output.Write(_beforeRow);
        output.Write(new JsonObject
        {
            ["time_s"] = Rounded(row.TimeS),
            ["height_m"] = Rounded(row.HeightM),
            ["sigma_m"] = Rounded(row.SigmaM),
            ["floor"] = row.Floor,
            ["activity"] = row.Activity.Name(),
            ["steps"] = row.Steps,
            ["floor_certain"] = row.Floor is null ? null : row.IsFloorCertain,
            ["strides"] = row.Strides,
            ["age_s"] = Rounded(row.AgeS),
        }.ToJsonString());
        _beforeRow = ",\n";
    }

    public void Finish(ReplaySummary summary)
    {
        var activityS = new JsonObject();
        foreach (var activity in Enum.GetValues<Activity>())
        {
            activityS[activity.Name()] = Rounded(summary.SecondsIn(activity));
        }

        var totals = new JsonObject
        {
            ["duration_s"] = Rounded(summary.DurationS),
            ["lowest_m"] = Rounded(summary.LowestM),
            ["highest_m"] = Rounded(summary.HighestM),
            ["falls"] = summary.Falls,
            ["gaps_s"] = Rounded(summary.GapsS),
            ["imu_missing_s"] = Rounded(summary.ImuMissingS),
            ["barometer_missing_s"] = Rounded(summary.BarometerMissingS),
            ["pressure_rejected_s"] = Rounded(summary.PressureRejectedS),
            ["activity_s"] = activityS,
        };
        output.Write($"\n],\"summary\":{totals.ToJsonString()}}}\n");
        output.Flush();
    }

    private static double Rounded(double value) => Math.Round(value, 3);
}
