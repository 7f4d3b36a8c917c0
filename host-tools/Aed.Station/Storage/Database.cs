using Aed.Common;
using Microsoft.Data.Sqlite;

namespace Aed.Station.Storage;

/// <summary>One connection to the log. Statements are prepared once, and take their values as ?1, ?2 and so on.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _statements = [];

    private Database(string path, SqliteOpenMode mode)
    {
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
    }

    public static string PathIn(string dataFolder) => Path.GetFullPath(Path.Combine(dataFolder, "aed.db"));

    public static Database OpenToWrite(string dataFolder)
    {
        // The folder may be one that others can read. SQLite gives its side files the mode of this one.
        string path = PathIn(dataFolder);
        if (!Path.Exists(path))
        {
            OwnerOnly.CreateFile(path).Dispose();
        }

        return Open(path, SqliteOpenMode.ReadWrite, Schema.Prepare);
    }

    public static Database OpenToRead(string dataFolder)
    {
        string path = PathIn(dataFolder);
        return File.Exists(path)
            ? Open(path, SqliteOpenMode.ReadOnly, Schema.Check)
            : throw new UserException($"There is no log in {dataFolder}. Name the console's folder with --data.");
    }

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteNonQuery();

    public long Count(string sql, params ReadOnlySpan<object?> values) => (long?)Bind(sql, values).ExecuteScalar() ?? 0;

    /// <summary>Reads lazily, so a log of any size takes constant memory.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<Row, T> map, params object?[] values)
    {
        using var reader = Bind(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return map(new Row(reader));
        }
    }

    public void InTransaction(Action work)
    {
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            Execute("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            // After some errors, a full disk among them, SQLite has already rolled back.
            Execute("ROLLBACK");
            throw;
        }
    }

    /// <summary>Deleted rows linger in that file. It cannot be emptied while someone reads, or on a full disk.</summary>
    public bool TryEmptyWriteAheadFile()
    {
        try
        {
            bool isBusy = Count("PRAGMA wal_checkpoint(TRUNCATE)") != 0;
            return !isBusy;
        }
        catch (SqliteException)
        {
            return false;
        }
    }

    public void Dispose()
    {
        foreach (var statement in _statements.Values)
        {
            statement.Dispose();
        }

        _connection.Dispose();
    }

    private static Database Open(string path, SqliteOpenMode mode, Action<Database, string> prepare)
    {
        var database = new Database(path, mode);
        try
        {
            database._connection.Open();
            prepare(database, path);
            return database;
        }
        catch (Exception problem)
        {
            database.Dispose();
            if (problem is SqliteException)
            {
                throw new UserException($"Cannot use {path} as a log: {problem.Message}", problem);
            }

            throw;
        }
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!_statements.TryGetValue(sql, out var statement))
        {
            statement = _statements[sql] = new SqliteCommand(sql, _connection);
            for (int i = 0; i < values.Length; i++)
            {
                statement.Parameters.Add(new SqliteParameter($"?{i + 1}", null));
            }
        }

        for (int i = 0; i < values.Length; i++)
        {
            statement.Parameters[i].Value = values[i] switch
            {
                null => DBNull.Value,
                DateTimeOffset moment => moment.ToUnixTimeMilliseconds(),
                var value => value,
            };
        }

        return statement;
    }
}

/// <summary>The current row of a query, by column name.</summary>
internal readonly struct Row(SqliteDataReader reader)
{
    public bool Has(string column) => !reader.IsDBNull(reader.GetOrdinal(column));

    public long Long(string column) => reader.GetInt64(reader.GetOrdinal(column));

    public int Int(string column) => (int)Long(column);

    public bool Bool(string column) => Long(column) != 0;

    public double Double(string column) => reader.GetDouble(reader.GetOrdinal(column));

    public string Text(string column) => reader.GetString(reader.GetOrdinal(column));

    public DateTimeOffset Time(string column) => DateTimeOffset.FromUnixTimeMilliseconds(Long(column));

    public int? IntOrNull(string column) => Has(column) ? Int(column) : null;

    public string? TextOrNull(string column) => Has(column) ? Text(column) : null;

    public DateTimeOffset? TimeOrNull(string column) => Has(column) ? Time(column) : null;
}
