using Aed.Common;
using Aed.Link;
using Aed.Station.State;
using Microsoft.Data.Sqlite;

namespace Aed.Station.Storage;

/// <summary>
/// Writes the log on its own thread, so nothing waits for the disk. Measurements are committed in batches, and changes
/// (alerts, orders, notes, names) at once. On a full disk the changes take the reserve and the measurements wait in memory.
/// </summary>
internal sealed class LogWriter : IAsyncDisposable
{
    /// <summary>About 40 MB: over half an hour of 20 wearers.</summary>
    private const int BacklogLimit = 200_000;
    private const int EagerBatchSize = 5000;

    private static readonly TimeSpan CommitPeriod = TimeSpan.FromMilliseconds(400);

    private readonly Lock _gate = new();
    private readonly AutoResetEvent _wake = new(false);
    private readonly DataFolder _folder;
    private readonly Database _database;
    private readonly Action<string> _warn;

    // Filled by callers, under the lock. The writing thread removes from the front once it has committed.
    private readonly List<object> _measurements = [];
    private readonly List<Action<Database>> _changes = [];
    private readonly List<TaskCompletionSource> _flushes = [];
    private readonly List<string> _deletedWearers = [];
    private long _droppedCount;
    private bool _isStopping;
    private volatile string? _failure;
    private bool _holdsErasedRows;

    private LogWriter(DataFolder folder, Database database, Action<string> warn)
    {
        _folder = folder;
        _database = database;
        _warn = warn;
        Writing = Task.Factory.StartNew(
            WriteUntilStopped, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Why the log is falling behind, or null while all is well.</summary>
    public string? Problem => (_failure, Interlocked.Read(ref _droppedCount) > 0) switch
    {
        (null, false) => null,
        (null, true) => "Some readings were left out of the log, because the disk did not take them in time.",
        (var failure, false) => $"The log cannot be written ({failure}). Readings are waiting in memory.",
        (var failure, true) => $"The log cannot be written ({failure}). Readings are being lost.",
    };

    public bool IsFailing => _failure is not null;

    /// <summary>False while measurements are piling up, so that whoever can wait should.</summary>
    public bool HasRoom
    {
        get
        {
            lock (_gate)
            {
                return _measurements.Count < BacklogLimit / 10;
            }
        }
    }

    /// <summary>Completes when the writer is disposed of, and fails if it has met something other than disk trouble.</summary>
    public Task Writing { get; }

    public static LogWriter Open(string dataFolder, Action<string> warn)
    {
        var folder = new DataFolder(dataFolder);
        try
        {
            var database = Database.OpenToWrite(dataFolder);
            folder.TryReserve();
            return new LogWriter(folder, database, warn);
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public void Append(LoggedReading reading) => AppendMeasurement(reading);

    public void Append(RawSample sample) => AppendMeasurement(sample);

    public void Change(Action<Database> change) => Enqueue(() => _changes.Add(change));

    public void Erase(Erasure erasure) => Enqueue(() =>
    {
        _deletedWearers.Add(erasure.WearerId);
        _changes.Add(database =>
        {
            Deletion.DeleteWearer(database, erasure);
            _holdsErasedRows = true;
        });
    });

    /// <summary>
    /// Completes when every change so far is on disk, and so is every measurement unless <see cref="Problem"/> is set.
    /// </summary>
    /// <exception cref="LogFailedException">The changes could not be saved. They will be tried again.</exception>
    public Task FlushAsync()
    {
        var flush = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return Enqueue(() => _flushes.Add(flush)) ? Task.WhenAny(flush.Task, Writing).Unwrap() : Writing;
    }

    public async ValueTask DisposeAsync()
    {
        Enqueue(() => _isStopping = true);
        await Writing.ConfigureAwait(false);
        _database.Dispose();
        _folder.Dispose();
        _wake.Dispose();
    }

    private static string WearerOf(object measurement) =>
        measurement is LoggedReading logged ? logged.Reading.WearerId : ((RawSample)measurement).WearerId;

    private bool Enqueue(Action add)
    {
        lock (_gate)
        {
            if (_isStopping)
            {
                return false;
            }

            add();
            _wake.Set();
            return true;
        }
    }

    private void AppendMeasurement(object measurement)
    {
        lock (_gate)
        {
            if (_measurements.Count >= BacklogLimit)
            {
                Interlocked.Increment(ref _droppedCount);
            }
            else if (!_isStopping)
            {
                _measurements.Add(measurement);
                if (_measurements.Count == EagerBatchSize)
                {
                    _wake.Set();
                }
            }
        }
    }

    private void WriteUntilStopped()
    {
        Batch batch;
        do
        {
            _wake.WaitOne(CommitPeriod);
            batch = TakeBatch();
            bool areChangesSaved = Write(batch);
            _holdsErasedRows = _holdsErasedRows && !_database.TryEmptyWriteAheadFile();
            foreach (var flush in batch.Flushes)
            {
                _ = areChangesSaved ? flush.TrySetResult() : flush.TrySetException(new LogFailedException(_failure));
            }
        }
        while (!batch.IsLast);

        if (_measurements.Count + _changes.Count > 0)
        {
            _warn($"{_measurements.Count} readings and {_changes.Count} other entries were never logged ({_failure}).");
        }
    }

    private Batch TakeBatch()
    {
        // While the disk is full the reserve is for changes alone. Measurements wait until it can be set aside again.
        bool hasRoom = _failure is null || _folder.TryReserve();
        lock (_gate)
        {
            if (_deletedWearers.Count > 0)
            {
                _measurements.RemoveAll(measurement => _deletedWearers.Contains(WearerOf(measurement)));
                _deletedWearers.Clear();
            }

            var batch = new Batch(hasRoom ? [.. _measurements] : [], [.. _changes], [.. _flushes], _isStopping);
            _flushes.Clear();
            return batch;
        }
    }

    /// <returns>Whether the batch's changes are on disk.</returns>
    private bool Write(Batch batch)
    {
        if (TryCommit(batch))
        {
            if (_failure is not null && batch.Measurements.Length > 0)
            {
                _failure = null;
                _warn("The log is being written again.");
            }

            return true;
        }

        _folder.ReleaseReserve();
        return TryCommit(batch with { Measurements = [] });
    }

    private bool TryCommit(Batch batch)
    {
        if (batch.Measurements.Length + batch.Changes.Length == 0)
        {
            return true;
        }

        try
        {
            _database.InTransaction(() => Apply(batch));
            lock (_gate)
            {
                _measurements.RemoveRange(0, batch.Measurements.Length);
                _changes.RemoveRange(0, batch.Changes.Length);
            }

            return true;
        }
        catch (SqliteException problem)
        {
            bool isNew = _failure is null;
            _failure = SQLitePCL.raw.sqlite3_errstr(problem.SqliteErrorCode).utf8_to_string();
            if (isNew)
            {
                _warn(Problem!);
            }

            return false;
        }
    }

    private void Apply(Batch batch)
    {
        foreach (object measurement in batch.Measurements)
        {
            if (measurement is LoggedReading reading)
            {
                ReadingTable.Append(_database, reading);
            }
            else
            {
                RawTable.Append(_database, (RawSample)measurement);
            }
        }

        foreach (var change in batch.Changes)
        {
            change(_database);
        }
    }

    private sealed record Batch(object[] Measurements, Action<Database>[] Changes, TaskCompletionSource[] Flushes, bool IsLast);
}

internal sealed class LogFailedException(string? failure)
    : UserException($"Done, but not saved: the log cannot be written ({failure}). It is saved once there is room.");
