using Aed.Common;
using Aed.Station.State;
using Aed.Station.Storage;

namespace Aed.Station.Export;

/// <summary>Rebuilds from the log what the page shows live.</summary>
internal sealed class Playback(LogReader log, KnownSites sites)
{
    private const int SeriesLimit = 12;
    private const int PointsPerSeries = 300;

    private static readonly TimeSpan LongestChart = TimeSpan.FromHours(1);

    public Snapshot TakeSnapshot(DateTimeOffset moment)
    {
        var saved = log.ReadSavedState(moment);
        var wearers = new List<WearerView>();
        foreach (var settings in saved.Settings)
        {
            if (saved.Recall(settings.Id, moment) is { } last)
            {
                var site = sites.Find(last.Reading.SiteId) ?? sites.Own;
                wearers.Add(WearerView.Of(settings, site, sites.WithoutForeignFloor(last), last.Reading.MeasuredAt, moment));
            }
        }

        var open = saved.LastAlerts.SelectMany(alerts => alerts).Where(alert => alert.ClearedAt is null);
        var evacuation = saved.LastEvacuation is { IsInForce: true } standing ? standing : null;
        return new Snapshot(
            moment, Revision: 0, IsComplete: true, wearers, new Board(AlertView.ByUrgency(open), evacuation?.OrderedAt, null));
    }

    public Incidents ListIncidents(int limit) => log.Read(database => new Incidents(
        WearerTable.Read(database)
            .Min(wearer => ReadingTable.FindFirst(database, wearer.Id, DateTimeOffset.MinValue)?.Reading.MeasuredAt),
        [
            .. JournalTable.ReadNewestFirst(database, new LogFilter())
                .Where(entry => entry.Kind is "alert_raised" or "evacuation_ordered")
                .Take(limit),
        ]));

    public List<HeightSeries> ReadHeights(IReadOnlyList<string> wearerIds, DateTimeOffset from, DateTimeOffset to)
    {
        if (wearerIds.Count > SeriesLimit || to <= from || to - from > LongestChart)
        {
            throw new UserException($"Ask for at most {SeriesLimit} wearers, over a span of at most an hour.");
        }

        var step = (to - from) / PointsPerSeries;
        return log.Read(database =>
            wearerIds.Select(id => new HeightSeries(id, [.. ReadingTable.ReadHeights(database, id, from, to, step)])).ToList());
    }
}

internal sealed record Incidents(DateTimeOffset? LogBeginsAt, IReadOnlyList<JournalEntry> Entries);

internal sealed record HeightSeries(string WearerId, IReadOnlyList<HeightPoint> Points);
