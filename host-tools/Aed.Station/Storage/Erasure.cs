namespace Aed.Station.Storage;

/// <summary>Deletes from the log. SQLite's secure_delete overwrites what is deleted.</summary>
internal static class Erasure
{
    private static readonly string[] TablesByWearer = ["readings", "raw_samples", "recordings", "alerts", "journal", "wearers"];

    public static void DeleteWearer(Database database, string wearerId)
    {
        foreach (string table in TablesByWearer)
        {
            database.Execute($"DELETE FROM {table} WHERE wearer = ?1", wearerId);
        }
    }

    /// <summary>Spares names, whatever is still open, and the last reading of anyone with an open alert.</summary>
    public static void DeleteBefore(Database database, DateTimeOffset cutOff)
    {
        foreach (var wearer in WearerTable.Read(database))
        {
            bool hasOpenAlert = database.Count("SELECT count(*) FROM alerts WHERE wearer = ?1 AND cleared_ms IS NULL", wearer.Id) > 0;
            var lastAt = hasOpenAlert ? ReadingTable.FindLast(database, wearer.Id, DateTimeOffset.MaxValue)?.Reading.MeasuredAt : null;
            database.Execute("DELETE FROM readings WHERE wearer = ?1 AND measured_ms < ?2", wearer.Id, lastAt < cutOff ? lastAt : cutOff);
            database.Execute("DELETE FROM raw_samples WHERE wearer = ?1 AND heard_ms < ?2", wearer.Id, cutOff);
        }

        database.Execute("DELETE FROM recordings WHERE stopped_ms < ?1", cutOff);
        database.Execute("DELETE FROM alerts WHERE cleared_ms < ?1", cutOff);
        database.Execute("DELETE FROM evacuations WHERE withdrawn_ms < ?1", cutOff);
        database.Execute("DELETE FROM journal WHERE at_ms < ?1", cutOff);
    }
}
