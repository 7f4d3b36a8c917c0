using System.Collections.Concurrent;

namespace Aed.Dispatch.Outputs;

/// <summary>The newest unsent report of each wearer, so a slow receiver costs bounded memory and gets no backlog.</summary>
internal sealed class LatestReports
{
    public static readonly TimeSpan SendInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, WearerReport> unsent = new();

    public void Put(WearerReport report) => unsent[report.Reading.WearerId] = report;

    /// <summary>Queues a report again, unless a newer one waits.</summary>
    public void PutBack(WearerReport report) => unsent.TryAdd(report.Reading.WearerId, report);

    public void Remove(string wearerId) => unsent.TryRemove(wearerId, out _);

    public IEnumerable<WearerReport> TakeAll()
    {
        foreach (string wearerId in unsent.Keys)
        {
            if (unsent.TryRemove(wearerId, out var report))
            {
                yield return report;
            }
        }
    }
}
