using System.Collections.Concurrent;
using System.Text.Json;
using Aed.Common;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway.Relaying;

/// <summary>Rids a spool of wearers whom a console has deleted, and keeps back-fill from returning them.</summary>
internal sealed class SpoolEraser
{
    private const int Version = 1;

    private readonly Spool _spool;
    private readonly Lock _spoolGate;
    private readonly string _listPath;
    private readonly string _draftPath;
    private readonly ConcurrentDictionary<string, DateTimeOffset> _erasedAt = new();
    private bool _isUnfinished;

    /// <param name="spoolGate">Guards the spool. Files are read and written outside it, so live readings do not wait.</param>
    public SpoolEraser(Spool spool, Lock spoolGate, string folder, Action<string> report)
    {
        (_spool, _spoolGate) = (spool, spoolGate);
        (_listPath, _draftPath) = (Path.Combine(folder, "erased.json"), Path.Combine(folder, "erasing.part"));
        Learn(ReadFinished(report));
    }

    public bool IsErased(WearerEvent heard) => heard is Reading { IsBackfill: true } reading && Covers(reading);

    /// <summary>Returns once the spool holds none of them. Call it from one thread at a time.</summary>
    public void Erase(IEnumerable<Erasure> erasures, CancellationToken cancellation)
    {
        _isUnfinished |= Learn(erasures);
        if (!_isUnfinished)
        {
            return;
        }

        foreach (string path in CloseFiles())
        {
            cancellation.ThrowIfCancellationRequested();
            Rewrite(path);
        }

        var finished = new Content(Version, [.. _erasedAt.Select(erased => new Erasure(erased.Key, erased.Value))]);
        AtomicFile.Write(_listPath, stream => stream.Write(WireJson.Encode(finished)));
        _isUnfinished = false;
    }

    private bool Covers(Reading reading) => _erasedAt.TryGetValue(reading.WearerId, out var at) && reading.MeasuredAt <= at;

    /// <returns>Whether any was new.</returns>
    private bool Learn(IEnumerable<Erasure?> erasures)
    {
        var news = erasures.OfType<Erasure>()
            .Where(erasure => erasure.At > _erasedAt.GetValueOrDefault(erasure.WearerId))
            .ToList();
        news.ForEach(erasure => _erasedAt[erasure.WearerId] = erasure.At);
        return news.Count > 0;
    }

    /// <summary>Losing the list costs only another pass when a console next asks.</summary>
    private IReadOnlyList<Erasure> ReadFinished(Action<string> report)
    {
        if (!File.Exists(_listPath))
        {
            return [];
        }

        try
        {
            var content = WireJson.Decode<Content>(File.ReadAllBytes(_listPath));
            return content.Version == Version ? content.Erasures : throw new JsonException($"It is version {content.Version}.");
        }
        catch (JsonException problem)
        {
            report($"Cannot read {_listPath}, which is made again when a console next starts. {problem.Message}");
            return [];
        }
    }

    private List<string> CloseFiles()
    {
        lock (_spoolGate)
        {
            return _spool.CloseFiles();
        }
    }

    private void Rewrite(string path)
    {
        byte[] content = SpoolLine.ReadFile(path);
        var batches = SpoolLine.DecodeAll(content, out _);
        byte[] kept = [.. batches.SelectMany(batch => SpoolLine.Encode(batch.Number, Keep(batch.Json)))];
        if (kept.AsSpan().SequenceEqual(content))
        {
            return;
        }

        using (var draft = File.Create(_draftPath))
        {
            draft.Write(kept);
            draft.Flush(flushToDisk: true);
        }

        lock (_spoolGate)
        {
            _spool.Replace(path, _draftPath);
        }
    }

    private byte[] Keep(byte[] json)
    {
        var readings = WireJson.Decode<List<Reading>>(json);
        return readings.RemoveAll(Covers) > 0 ? WireJson.Encode(readings) : json;
    }

    private sealed record Content(int Version, IReadOnlyList<Erasure> Erasures);
}
