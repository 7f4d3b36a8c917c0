using System.Numerics;
using Aed.Link;
using Aed.Station.State;

namespace Aed.Station.Storage;

/// <summary>The lab stream's samples, and the recordings that group them.</summary>
internal static class RawTable
{
    public static void Append(Database database, RawSample sample)
    {
        var (acceleration, rate, field) = (sample.AccelerationMps2, sample.AngularRateRadps, sample.MagneticFieldUt);
        database.Execute(
            """
            INSERT OR IGNORE INTO raw_samples
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17)
            """,
            sample.WearerId, sample.HeardAt, sample.Boot, sample.Index, sample.UptimeS,
            acceleration.X, acceleration.Y, acceleration.Z, rate.X, rate.Y, rate.Z, field?.X, field?.Y, field?.Z,
            sample.PressurePa, sample.IsInStance, sample.HasMotion);
    }

    /// <summary>One wearer's samples, in the order heard.</summary>
    public static IEnumerable<RawSample> Read(Database database, string wearerId, DateTimeOffset from, DateTimeOffset to) =>
        database.Query(
            "SELECT * FROM raw_samples WHERE wearer = ?1 AND heard_ms BETWEEN ?2 AND ?3 ORDER BY heard_ms, boot, sample",
            Map, wearerId, from, to);

    public static void Save(Database database, RawRecording recording) => database.Execute(
        "INSERT OR REPLACE INTO recordings VALUES (?1, ?2, ?3, ?4)",
        recording.Id, recording.WearerId, recording.StartedAt, recording.StoppedAt);

    /// <summary>Newest first.</summary>
    public static IEnumerable<RawRecording> ReadRecordings(Database database) => database.Query(
        "SELECT * FROM recordings ORDER BY started_ms DESC",
        row => new RawRecording(row.Text("id"), row.Text("wearer"), row.Time("started_ms"), row.TimeOrNull("stopped_ms")));

    private static RawSample Map(Row row) => new()
    {
        WearerId = row.Text("wearer"),
        HeardAt = row.Time("heard_ms"),
        Boot = row.Int("boot"),
        Index = row.Long("sample"),
        UptimeS = row.Double("uptime_s"),
        AccelerationMps2 = VectorOf(row, "ax", "ay", "az"),
        AngularRateRadps = VectorOf(row, "gx", "gy", "gz"),
        MagneticFieldUt = row.Has("mx") ? VectorOf(row, "mx", "my", "mz") : null,
        PressurePa = row.Has("pressure_pa") ? row.Double("pressure_pa") : null,
        HasMotion = row.Bool("has_motion"),
        IsInStance = row.Bool("is_in_stance"),
    };

    private static Vector3 VectorOf(Row row, string x, string y, string z) =>
        new((float)row.Double(x), (float)row.Double(y), (float)row.Double(z));
}
