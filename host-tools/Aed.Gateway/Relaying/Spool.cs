using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace Aed.Gateway.Relaying;

internal sealed record SpoolLimits(long MaxBytes, TimeSpan MaxAge)
{
    public static SpoolLimits Default { get; } = new(1L << 30, TimeSpan.FromHours(72));
}

/// <summary>
/// A gateway's numbered batches, on disk until they are too old or too many. A broker's acknowledgement deletes nothing:
/// a broker that is killed forgets what it acknowledged. Only Sync is thread-safe.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const string Extension = ".batches";

    // The most that one fetch returns.
    private const long LargestSegmentBytes = 256 << 10;
    private const int FewestSegments = 8;

    // A power cut can lose batches that consoles have seen. Numbering resumes well past them, so none is used twice.
    private const long RestartJump = 1_000_000;

    private static readonly TimeSpan LongestSegment = TimeSpan.FromMinutes(10);

    private readonly string _path;
    private readonly SpoolLimits _limits;
    private readonly TimeProvider _time;
    private readonly Action<string> _report;
    private readonly SpoolFolder _folder;
    private readonly List<Segment> _segments = [];
    private readonly ConcurrentDictionary<long, bool> _unsyncedSegments = new();
    private SafeFileHandle? _newestFile;
    private long _totalBytes;
    private bool _isFailing;

    public Spool(string path, SpoolLimits limits, TimeProvider time, Action<string> report)
    {
        (_path, _limits, _time, _report) = (path, limits, time, report);
        _folder = new SpoolFolder(path);
        foreach (var file in new DirectoryInfo(path).EnumerateFiles($"*{Extension}")
            .OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            if (long.TryParse(
                Path.GetFileNameWithoutExtension(file.Name), NumberStyles.None, CultureInfo.InvariantCulture, out long first)
                && file.Name == Path.GetFileName(PathOf(first)))
            {
                _segments.Add(new Segment(first, file.LastWriteTimeUtc) { Bytes = file.Length });
                _totalBytes += file.Length;
            }
        }

        NextBatch = _segments.Count == 0 ? 0 : _segments[^1].FirstBatch + RestartJump;
        TryOnDisk(StartSegment);
        Sync(); // The new file's name is what the next restart numbers from.
        TryOnDisk(DeleteUnusedSegment);
    }

    public Guid Id => _folder.Id;

    public long NextBatch { get; private set; }

    public long OldestBatch => _segments.Count == 0 ? NextBatch : _segments[0].FirstBatch;

    /// <summary>Survives this process once it returns, and a power cut after the next Sync.</summary>
    /// <returns>The batch's number. It gets one even if the disk fails, so that relaying carries on.</returns>
    public long Append(byte[] json)
    {
        byte[] line = SpoolLine.Encode(NextBatch, json);
        TryOnDisk(() =>
        {
            long segmentBytes = Math.Min(LargestSegmentBytes, _limits.MaxBytes / FewestSegments);
            if (_newestFile is null || _segments[^1].Bytes >= segmentBytes)
            {
                StartSegment();
            }

            DeleteOldestWhile(() => _totalBytes + line.Length > _limits.MaxBytes);

            // The offset moves only after a whole write, so the next line covers whatever a full disk left behind.
            RandomAccess.Write(_newestFile!, line, _segments[^1].Bytes);
            _segments[^1].Bytes += line.Length;
            _totalBytes += line.Length;
            _unsyncedSegments[_segments[^1].FirstBatch] = true;
            _isFailing = false;
        });
        return NextBatch++;
    }

    /// <summary>Reads the batches in the range, or the first of them. Before says how far it got.</summary>
    public (List<byte[]> Batches, long Before) Read(long from, long before)
    {
        int index = _segments.FindLastIndex(segment => segment.FirstBatch <= from);
        before = Math.Min(before, index + 1 < _segments.Count ? _segments[index + 1].FirstBatch : NextBatch);
        if (index < 0)
        {
            return ([], before);
        }

        string file = PathOf(_segments[index].FirstBatch);
        var batches = SpoolLine.DecodeAll(SpoolLine.ReadFile(file), out int damagedLines);
        if (damagedLines > 0)
        {
            _report($"{file} has damaged lines, which were skipped: {damagedLines}.");
        }

        return ([.. batches.Where(batch => batch.Number >= from && batch.Number < before).Select(batch => batch.Json)], before);
    }

    /// <summary>The files that hold all batches so far. No more is appended to them.</summary>
    public List<string> CloseFiles()
    {
        if (_segments is [.., { Bytes: > 0 }])
        {
            StartSegment();
        }

        return [.. _segments.SkipLast(1).Select(segment => PathOf(segment.FirstBatch))];
    }

    /// <summary>Puts a draft in the place of a closed file, unless that has been deleted meanwhile.</summary>
    public void Replace(string path, string draftPath)
    {
        if (_segments.Find(segment => PathOf(segment.FirstBatch) == path) is not { } replaced)
        {
            File.Delete(draftPath);
            return;
        }

        // After a restart, a file's date tells when it expires.
        File.SetLastWriteTimeUtc(draftPath, File.GetLastWriteTimeUtc(path));
        File.Move(draftPath, path, overwrite: true);
        long bytes = new FileInfo(path).Length;
        _totalBytes += bytes - replaced.Bytes;
        replaced.Bytes = bytes;
    }

    /// <summary>Forces new batches onto the disk. An SD card can take seconds, so appending carries on meanwhile.</summary>
    public void Sync() => TryOnDisk(() =>
    {
        foreach (long firstBatch in _unsyncedSegments.Keys)
        {
            if (_unsyncedSegments.TryRemove(firstBatch, out _) && File.Exists(PathOf(firstBatch)))
            {
                using var file = File.OpenHandle(PathOf(firstBatch), FileMode.Open, FileAccess.Write, SpoolLine.SharedFully);
                RandomAccess.FlushToDisk(file);
            }
        }
    });

    public void DeleteExpired() => TryOnDisk(() =>
    {
        var now = _time.GetUtcNow();
        if (_segments is [.., { Bytes: > 0 } newest] && now - newest.StartedAt > LongestSegment)
        {
            StartSegment();
        }

        DeleteOldestWhile(() => now - _segments[1].StartedAt > _limits.MaxAge);
    });

    public void Dispose()
    {
        Sync();
        _newestFile?.Dispose();
        _folder.Dispose();
    }

    private string PathOf(long firstBatch) => Path.Combine(_path, $"{firstBatch:D19}{Extension}");

    private void StartSegment()
    {
        var file = File.OpenHandle(PathOf(NextBatch), FileMode.Create, FileAccess.Write, SpoolLine.SharedFully);
        _newestFile?.Dispose();
        _newestFile = file;
        _segments.Add(new Segment(NextBatch, _time.GetUtcNow()));
        _unsyncedSegments[NextBatch] = true;
    }

    /// <summary>Otherwise a service that keeps restarting would fill the folder with empty files.</summary>
    private void DeleteUnusedSegment()
    {
        if (_segments is [_, .., { Bytes: 0 } unused, _])
        {
            File.Delete(PathOf(unused.FirstBatch));
            _segments.Remove(unused);
        }
    }

    private void DeleteOldestWhile(Func<bool> isOverLimit)
    {
        while (_segments.Count > 1 && isOverLimit())
        {
            File.Delete(PathOf(_segments[0].FirstBatch));
            _totalBytes -= _segments[0].Bytes;
            _segments.RemoveAt(0);
        }
    }

    private void TryOnDisk(Action action)
    {
        try
        {
            action();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            if (!_isFailing)
            {
                _report($"Cannot write the spool, so readings are relayed but not kept: {problem.Message}");
            }

            _isFailing = true;
        }
    }

    private sealed record Segment(long FirstBatch, DateTimeOffset StartedAt)
    {
        public long Bytes { get; set; }
    }
}
