using Aed.Link;

namespace Aed.Station.Storage;

/// <summary>
/// Deletes from the log; SQLite's secure_delete overwrites what is deleted. Months of readings go a step at a time,
/// so that an alarm never waits behind them.
/// </summary>
internal static class Deletion
{
    private const int RowsPerStep = 5000;

    private static readonly string[] TablesByWearer =
        ["readings", "raw_samples", "recordings", "alerts", "journal", "outbox", "wearers"];

    /// <summary>Deletes the bulk of a wearer's measurements, leaving little for <see cref="DeleteWearer"/>.</summary>
    public static Task ThinOutAsync(LogWriter log, string wearerId) =>
        RepeatAsync(log, database => DeleteMeasurements(database, wearerId, DateTimeOffset.MaxValue, DateTimeOffset.MaxValue));

    public static void DeleteWearer(Database database, Erasure erasure)
    {
        foreach (string table in TablesByWearer)
        {
            database.Execute($"DELETE FROM {table} WHERE wearer = ?1", erasure.WearerId);
        }

        ErasureTable.Save(database, erasure);
    }

    /// <summary>Spares names, whatever is still open, and the last reading of anyone with an open alert.</summary>
    public static Task DeleteBeforeAsync(LogWriter log, DateTimeOffset cutOff) => RepeatAsync(log, database =>
    {
        database.Execute("DELETE FROM recordings WHERE stopped_ms < ?1", cutOff);
        database.Execute("DELETE FROM alerts WHERE cleared_ms < ?1", cutOff);
        database.Execute("DELETE FROM evacuations WHERE withdrawn_ms < ?1", cutOff);
        database.Execute("DELETE FROM journal WHERE at_ms < ?1", cutOff);
        database.Execute("DELETE FROM outbox WHERE at_ms < ?1", cutOff);
        int count = 0;
        foreach (var wearer in WearerTable.Read(database).TakeWhile(_ => count < RowsPerStep))
        {
            bool hasOpenAlert =
                database.Count("SELECT count(*) FROM alerts WHERE wearer = ?1 AND cleared_ms IS NULL", wearer.Id) > 0;
            var lastAt = hasOpenAlert
                ? ReadingTable.FindNewest(database, wearer.Id)?.Reading.MeasuredAt
                : null;
            count += DeleteMeasurements(database, wearer.Id, lastAt < cutOff ? lastAt.Value : cutOff, cutOff);
        }

        return count;
    });

    /// <summary>
    /// Repeats a step until it finds little left. Gives up quietly where the log cannot be written, which the writer reports.
    /// </summary>
    private static async Task RepeatAsync(LogWriter log, Func<Database, int> step)
    {
        int count;
        do
        {
            count = 0;
            log.Change(database => count = step(database));
            await log.FlushAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (count >= RowsPerStep && !log.IsFailing);
    }

    private static int DeleteMeasurements(
        Database database, string wearerId, DateTimeOffset readingsBefore, DateTimeOffset samplesBefore) =>
        database.Execute(DeleteOldest("readings", "measured_ms"), wearerId, readingsBefore)
        + database.Execute(DeleteOldest("raw_samples", "heard_ms"), wearerId, samplesBefore);

    private static string DeleteOldest(string table, string time) => $"""
        DELETE FROM {table} WHERE wearer = ?1 AND {time} <= (
            SELECT max({time}) FROM (
                SELECT {time} FROM {table} WHERE wearer = ?1 AND {time} < ?2 ORDER BY {time} LIMIT {RowsPerStep}))
        """;
}
