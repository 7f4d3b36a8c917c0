using Aed.Link;

namespace Aed.Station.Storage;

/// <summary>All that is kept of an erased wearer: the wearable's id and the time, by which to turn their data away.</summary>
internal static class ErasureTable
{
    public static void Save(Database database, Erasure erasure) =>
        database.Execute("INSERT OR REPLACE INTO erasures VALUES (?1, ?2)", erasure.WearerId, erasure.At);

    public static List<Erasure> Read(Database database) =>
        [.. database.Query("SELECT * FROM erasures ORDER BY wearer", row => new Erasure(row.Text("wearer"), row.Time("at_ms")))];
}
