using Aed.Dispatch;
using Aed.Firmware.Estimation;
using Aed.Link;
using Aed.Station.State;

namespace Aed.Station.Storage;

internal static class ReadingTable
{
    /// <summary>Stores a reading unless it has already come by another path.</summary>
    public static void Append(Database database, LoggedReading logged)
    {
        // A reflashed wearable reuses its numbers, so only a match within ten minutes is the same reading.
        const string Sql = """
            INSERT OR IGNORE INTO readings
            SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21
            WHERE NOT EXISTS (
                SELECT 1 FROM readings INDEXED BY readings_by_identity
                WHERE wearer = ?1 AND boot = ?3 AND sequence = ?4 AND abs(measured_ms - ?2) < 600000)
            """;
        var (reading, batteryPercent, position) = logged;
        database.Execute(
            Sql, reading.WearerId, reading.MeasuredAt, reading.Boot, reading.Sequence,
            reading.HeardAt, reading.UptimeS, reading.IsBackfill,
            reading.HeightM, reading.SigmaM, reading.Floor, reading.IsFloorCertain, (int)reading.Activity, reading.Steps,
            reading.MotionlessS, (int)reading.Conditions,
            batteryPercent, position?.XM, position?.YM, position?.SigmaM, reading.CompleteThrough, reading.SiteId);
    }

    /// <summary>One wearer's readings, oldest first.</summary>
    public static IEnumerable<LoggedReading> Read(Database database, string wearerId, DateTimeOffset from, DateTimeOffset to) =>
        database.Query(
            "SELECT * FROM readings WHERE wearer = ?1 AND measured_ms BETWEEN ?2 AND ?3 ORDER BY measured_ms",
            Map, wearerId, from, to);

    public static LoggedReading? FindLast(Database database, string wearerId, DateTimeOffset until) =>
        database.Query(
            "SELECT * FROM readings WHERE wearer = ?1 AND measured_ms <= ?2 ORDER BY measured_ms DESC LIMIT 1",
            Map, wearerId, until).FirstOrDefault();

    /// <summary>The last that the wearable made, which is not the last by date if the clock has been set back.</summary>
    public static LoggedReading? FindNewest(Database database, string wearerId)
    {
        const string LastOfBoot = """
            SELECT * FROM readings INDEXED BY readings_by_identity WHERE wearer = ?1 AND boot = ?2 ORDER BY sequence DESC LIMIT 1
            """;
        if (FindLast(database, wearerId, DateTimeOffset.MaxValue) is not { } byDate)
        {
            return null;
        }

        return Enumerable.Range(byDate.Reading.Boot, ReadingOrder.MostBootsUnheard + 1)
            .SelectMany(boot => database.Query(LastOfBoot, Map, wearerId, (int)(ushort)boot))
            .LastOrDefault(byDate);
    }

    public static LoggedReading? FindFirst(Database database, string wearerId, DateTimeOffset from) =>
        Read(database, wearerId, from, DateTimeOffset.MaxValue).FirstOrDefault();

    /// <summary>The first reading of each step. Steps are fixed in time, so a moving chart does not shimmer.</summary>
    public static IEnumerable<HeightPoint> ReadHeights(
        Database database, string wearerId, DateTimeOffset from, DateTimeOffset to, TimeSpan step) =>
        database.Query(
            """
            SELECT min(measured_ms) AS time_ms, height_m, sigma_m FROM readings
            WHERE wearer = ?1 AND measured_ms BETWEEN ?2 AND ?3 GROUP BY measured_ms / ?4
            """,
            row =>
                new HeightPoint(row.Long("time_ms"), Math.Round(row.Double("height_m"), 2), Math.Round(row.Double("sigma_m"), 2)),
            wearerId, from, to, Math.Max(1, (long)step.TotalMilliseconds));

    private static LoggedReading Map(Row row) => new(
        new Reading
        {
            WearerId = row.Text("wearer"),
            MeasuredAt = row.Time("measured_ms"),
            Boot = row.Int("boot"),
            Sequence = row.Long("sequence"),
            HeardAt = row.Time("heard_ms"),
            UptimeS = row.Double("uptime_s"),
            IsBackfill = row.Bool("is_backfill"),
            HeightM = row.Double("height_m"),
            SigmaM = row.Double("sigma_m"),
            Floor = row.IntOrNull("floor"),
            SiteId = row.IntOrNull("site"),
            IsFloorCertain = row.Bool("is_floor_certain"),
            Activity = (Activity)row.Int("activity"),
            Steps = row.Long("steps"),
            MotionlessS = row.Double("motionless_s"),
            CompleteThrough = row.Long("complete_through"),
            Conditions = (Conditions)row.Int("conditions"),
        },
        row.IntOrNull("battery_percent"),
        row.Has("x_m") ? new PlanPosition(row.Double("x_m"), row.Double("y_m"), row.Double("position_sigma_m")) : null);
}

internal sealed record HeightPoint(long UnixMs, double HeightM, double SigmaM);
