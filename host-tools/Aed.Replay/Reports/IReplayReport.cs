namespace Aed.Replay.Reports;

/// <summary>Writes a replay out as it runs.</summary>
internal interface IReplayReport
{
    void Add(in ReplayRow row);

    void Finish(ReplaySummary summary);
}
