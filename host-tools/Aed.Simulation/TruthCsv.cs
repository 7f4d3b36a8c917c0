using System.Globalization;
using System.Text.Json;
using Aed.Common;

namespace Aed.Simulation;

/// <summary>Writes the truth, a row for each sample of the recording.</summary>
internal static class TruthCsv
{
    public const string Header = "time_s,height_m,sensor_height_m,x_m,y_m,heading_rad,motion,steps,in_stance";

    private static readonly string[] MotionNames = [.. Enum.GetNames<Motion>()
        .Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    /// <summary>Gzipped if the name ends in .gz.</summary>
    public static void Save(string path, IEnumerable<SimulatedSample> run) => AtomicFile.WriteText(path, output =>
    {
        output.WriteLine(Header);
        foreach (var (sample, truth) in run)
        {
            output.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"{Math.Round(sample.TimeS, 7)},{truth.HeightM:F4},{truth.SensorHeightM:F4},{truth.XM:F3},{truth.YM:F3}," +
                $"{truth.HeadingRad:F4},{MotionNames[(int)truth.Motion]},{truth.Steps},{(truth.IsInStance ? 1 : 0)}"));
        }
    });
}
