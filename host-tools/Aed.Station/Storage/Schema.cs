using Aed.Common;

namespace Aed.Station.Storage;

/// <summary>The log's tables. Times are Unix milliseconds. The version is SQLite's user_version.</summary>
internal static class Schema
{
    /// <summary>"AEDL", which tells a log from any other SQLite file.</summary>
    private const int ApplicationId = 0x4145444C;

    /// <summary>Step n takes a log from version n to n + 1. Add steps; never edit one.</summary>
    private static readonly string[] Steps =
    [
        """
        CREATE TABLE wearers (
            wearer TEXT PRIMARY KEY, number INTEGER NOT NULL, name TEXT, restricted_floors TEXT NOT NULL);
        CREATE TABLE readings (
            wearer TEXT, measured_ms INTEGER, boot INTEGER, sequence INTEGER,
            heard_ms INTEGER NOT NULL, uptime_s REAL NOT NULL, is_backfill INTEGER NOT NULL,
            height_m REAL NOT NULL, sigma_m REAL NOT NULL, floor INTEGER, is_floor_certain INTEGER NOT NULL,
            activity INTEGER NOT NULL, steps INTEGER NOT NULL, motionless_s REAL NOT NULL, conditions INTEGER NOT NULL,
            battery_percent INTEGER, x_m REAL, y_m REAL, position_sigma_m REAL, complete_through INTEGER NOT NULL,
            site INTEGER, PRIMARY KEY (wearer, measured_ms, boot, sequence)) WITHOUT ROWID;
        CREATE INDEX readings_by_identity ON readings (wearer, boot, sequence);
        CREATE TABLE raw_samples (
            wearer TEXT, heard_ms INTEGER, boot INTEGER, sample INTEGER, uptime_s REAL NOT NULL,
            ax REAL NOT NULL, ay REAL NOT NULL, az REAL NOT NULL, gx REAL NOT NULL, gy REAL NOT NULL, gz REAL NOT NULL,
            mx REAL, my REAL, mz REAL, pressure_pa REAL, is_in_stance INTEGER NOT NULL, has_motion INTEGER NOT NULL,
            PRIMARY KEY (wearer, heard_ms, boot, sample)) WITHOUT ROWID;
        CREATE TABLE recordings (id TEXT PRIMARY KEY, wearer TEXT NOT NULL, started_ms INTEGER NOT NULL, stopped_ms INTEGER);
        CREATE TABLE alerts (
            id TEXT PRIMARY KEY, wearer TEXT NOT NULL, kind TEXT NOT NULL, raised_ms INTEGER NOT NULL, escalated_ms INTEGER,
            acknowledged_ms INTEGER, acknowledged_by TEXT, cleared_ms INTEGER, cleared_by TEXT, began_ms INTEGER NOT NULL);
        CREATE INDEX alerts_by_wearer ON alerts (wearer, kind, raised_ms);
        CREATE TABLE evacuations (ordered_ms INTEGER PRIMARY KEY, withdrawn_ms INTEGER);
        CREATE TABLE journal (at_ms INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL, wearer TEXT, author TEXT);
        CREATE INDEX journal_by_time ON journal (at_ms);
        CREATE TABLE outbox (
            id TEXT PRIMARY KEY, wearer TEXT NOT NULL, alert TEXT NOT NULL, at_ms INTEGER NOT NULL,
            subject TEXT NOT NULL, body TEXT NOT NULL);
        CREATE TABLE erasures (wearer TEXT PRIMARY KEY, at_ms INTEGER NOT NULL);
        """,
    ];

    /// <summary>Creates or upgrades the tables, and sets the connection up for durable writing.</summary>
    public static void Prepare(Database database, string path)
    {
        if (database.Count("SELECT count(*) FROM sqlite_schema") > 0)
        {
            Check(database, path);
        }

        database.Execute("PRAGMA journal_mode = WAL");
        database.Execute("PRAGMA synchronous = FULL");
        database.Execute("PRAGMA secure_delete = ON");
        database.Execute("PRAGMA journal_size_limit = 16777216");
        for (long version = database.Count("PRAGMA user_version"); version < Steps.Length; version++)
        {
            string step = $"{Steps[version]} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {version + 1};";
            database.InTransaction(() => database.Execute(step));
        }
    }

    public static void Check(Database database, string path)
    {
        if (database.Count("PRAGMA application_id") != ApplicationId)
        {
            throw new UserException($"{path} is not an aed log. It has been left as it is.");
        }

        long version = database.Count("PRAGMA user_version");
        if (version > Steps.Length)
        {
            throw new UserException(
                $"{path} is a version {version} log, and this aed reads up to version {Steps.Length}. Update aed.");
        }
    }
}
