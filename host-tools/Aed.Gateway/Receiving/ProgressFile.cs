using System.Text.Json;
using Aed.Common;
using Aed.Gateway.Wire;

namespace Aed.Gateway.Receiving;

/// <summary>How far a console has read each spool, kept across restarts. Losing it costs only a longer fetch.</summary>
internal sealed class ProgressFile(string? path, Action<string> report)
{
    /// <summary>What is saved is at least this old, by when the console has stored the readings that it covers.</summary>
    public static readonly TimeSpan Lag = TimeSpan.FromSeconds(5);

    private const int Version = 1;

    private byte[] _saved = [];
    private byte[] _waiting = [];
    private bool _isFailing;

    public Dictionary<Guid, long> Load()
    {
        if (!File.Exists(path))
        {
            return [];
        }

        try
        {
            var content = WireJson.Decode<Content>(File.ReadAllBytes(path));
            return content.Version == Version ? content.Spools : throw new JsonException($"It is version {content.Version}.");
        }
        catch (JsonException problem)
        {
            report($"Cannot read {path}, so all that the gateways hold is fetched again. {problem.Message}");
            return [];
        }
    }

    /// <summary>Call once every Lag. Saves what the last call was given.</summary>
    public void Checkpoint(Dictionary<Guid, long> spools)
    {
        byte[] due = _waiting;
        _waiting = WireJson.Encode(new Content(Version, spools));
        if (path is null || due.AsSpan().SequenceEqual(_saved))
        {
            return;
        }

        try
        {
            AtomicFile.Write(path, stream => stream.Write(due));
            (_saved, _isFailing) = (due, false);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or UserException)
        {
            if (!_isFailing)
            {
                report($"Cannot save {path}: {problem.Message}");
            }

            _isFailing = true;
        }
    }

    private sealed record Content(int Version, Dictionary<Guid, long> Spools);
}
