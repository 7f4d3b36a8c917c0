using Aed.Station.Alerts;

namespace Aed.Station.Storage;

internal static class AlertTable
{
    public static void Save(Database database, Alert alert) => database.Execute(
        "INSERT OR REPLACE INTO alerts VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
        alert.Id, alert.WearerId, alert.Kind.Name, alert.RaisedAt, alert.EscalatedAt,
        alert.AcknowledgedAt, alert.AcknowledgedBy, alert.ClearedAt, alert.ClearedBy, alert.BeganAt);

    /// <summary>Oldest first.</summary>
    public static IEnumerable<Alert> Read(Database database, LogFilter filter) => database.Query(
        "SELECT * FROM alerts WHERE (?1 IS NULL OR wearer = ?1) AND raised_ms BETWEEN ?2 AND ?3 ORDER BY raised_ms",
        Map, filter.WearerId, filter.Start, filter.End);

    /// <summary>Each wearer's last-saved alert of each kind, as it stood then. Dates may not be in order.</summary>
    public static IEnumerable<Alert> ReadLast(Database database, DateTimeOffset moment) => database
        .Query("SELECT *, max(rowid) FROM alerts WHERE raised_ms <= ?1 GROUP BY wearer, kind", Map, moment)
        .Select(alert => alert.AsOf(moment));

    private static Alert Map(Row row) =>
        new(row.Text("id"), row.Text("wearer"), AlertKind.Parse(row.Text("kind")), row.Time("began_ms"), row.Time("raised_ms"))
        {
            EscalatedAt = row.TimeOrNull("escalated_ms"),
            AcknowledgedAt = row.TimeOrNull("acknowledged_ms"),
            AcknowledgedBy = row.TextOrNull("acknowledged_by"),
            ClearedAt = row.TimeOrNull("cleared_ms"),
            ClearedBy = row.TextOrNull("cleared_by"),
        };
}
