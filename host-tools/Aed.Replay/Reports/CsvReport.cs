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
            $"{row.TimeS:F3},{row.HeightM:F3},{row.SigmaM:F3},{row.Floor},"
            + $"{row.Activity.Name()},{row.Steps},{isCertain},{row.Strides},{row.AgeS:F2}\n");
    }

    public void Finish(ReplaySummary summary) => output.Flush();
}
