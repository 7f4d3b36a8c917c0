namespace Aed.Station.Alerts;

/// <summary>One wearer's alerts: an <see cref="Episode"/> for each kind.</summary>
internal sealed class WearerAlerts(string wearerId, Action<Alert, string> onChange)
{
    private readonly Episode[] _byRank = [.. AlertKind.All.Select(kind => new Episode(wearerId, kind, onChange))];

    public IReadOnlyList<Episode> Episodes => _byRank;

    public IEnumerable<Alert> Open => _byRank.Select(episode => episode.Open).OfType<Alert>();

    public Episode this[AlertKind kind] => _byRank[kind.Rank];
}
