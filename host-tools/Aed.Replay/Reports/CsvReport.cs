using Aed.Firmware;

namespace Aed.Replay.Reports;

internal sealed class CsvReport(TextWriter output) : IReplayReport
{
    private bool _hasHeader;

    public void Add(in ReplayRow row)
    {
        // Held back until now, so that a file that cannot be read prints nothing.
        if (!_hasHeader)
        {
            output.Write("time_s,height_m,sigma_m,floor,activity,steps,floor_certain,strides,age_s\n");
            _hasHeader = true;
        }

        string isCertain = row.Floor is null ? "" : row.IsFloorCertain ? "1" : "0";
        output.Write(
            $"{Rounded(row.TimeS):F3},{Rounded(row.HeightM):F3},{Rounded(row.SigmaM):F3},{row.Floor},"
            + $"{row.Activity.Name()},{row.Steps},{isCertain},{row.Strides},{Rounded(row.AgeS):F2}\n");
    }

    public void Finish(ReplaySummary summary) => output.Flush();

    /// <summary>A decimal prints several times faster than a double, and never as -0.000.</summary>
    private static decimal Rounded(double value) => (long)Math.Round(value * 1000) * 0.001m;
}
