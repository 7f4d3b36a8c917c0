using Aed.Station.State;

namespace Aed.Station.Storage;

/// <summary>The incident log, and the evacuations in it.</summary>
internal static class JournalTable
{
    // Read in the order written, which a clock that is set back does not upset.
    private const string Matching =
        "SELECT * FROM journal NOT INDEXED WHERE (?1 IS NULL OR wearer = ?1) AND at_ms BETWEEN ?2 AND ?3";

    public static void Append(Database database, JournalEntry entry) =>
        database.Execute(
            "INSERT INTO journal VALUES (?1, ?2, ?3, ?4, ?5)", entry.At, entry.Kind, entry.Text, entry.WearerId, entry.By);

    public static IEnumerable<JournalEntry> ReadOldestFirst(Database database, LogFilter filter) =>
        database.Query($"{Matching} ORDER BY rowid", Map, filter.WearerId, filter.Start, filter.End);

    public static IEnumerable<JournalEntry> ReadNewestFirst(Database database, LogFilter filter) =>
        database.Query($"{Matching} ORDER BY rowid DESC", Map, filter.WearerId, filter.Start, filter.End);

    public static void Save(Database database, Evacuation evacuation) =>
        database.Execute("INSERT OR REPLACE INTO evacuations VALUES (?1, ?2)", evacuation.OrderedAt, evacuation.WithdrawnAt);

    /// <summary>The last evacuation, as it stood at that moment.</summary>
    public static Evacuation? FindLastEvacuation(Database database, DateTimeOffset moment) => database.Query(
        """
        SELECT ordered_ms, iif(withdrawn_ms <= ?1, withdrawn_ms, NULL) AS ended_ms FROM evacuations
        WHERE ordered_ms <= ?1 ORDER BY ended_ms IS NULL DESC, ordered_ms DESC
        """,
        row => new Evacuation(row.Time("ordered_ms"), row.TimeOrNull("ended_ms")),
        moment).FirstOrDefault();

    private static JournalEntry Map(Row row) =>
        new(row.Time("at_ms"), row.Text("kind"), row.Text("text"), row.TextOrNull("wearer"), row.TextOrNull("author"));
}
