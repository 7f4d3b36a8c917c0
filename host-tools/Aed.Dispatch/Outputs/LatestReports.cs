using System.Collections.Concurrent;

namespace Aed.Dispatch.Outputs;

/// <summary>The newest unsent report of each wearer, so a slow receiver costs bounded memory and gets no backlog.</summary>
internal sealed class LatestReports
{
    public static readonly TimeSpan SendInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, WearerReport> _unsent = new();

    public void Put(WearerReport report) => _unsent[report.Reading.WearerId] = report;

    /// <summary>Queues a report again, unless a newer one waits.</summary>
    public void PutBack(WearerReport report) => _unsent.TryAdd(report.Reading.WearerId, report);

    public void Remove(string wearerId) => _unsent.TryRemove(wearerId, out _);

    public IEnumerable<WearerReport> TakeAll()
    {
        foreach (string wearerId in _unsent.Keys)
        {
            if (_unsent.TryRemove(wearerId, out var report))
            {
                yield return report;
            }
        }
    }
}
