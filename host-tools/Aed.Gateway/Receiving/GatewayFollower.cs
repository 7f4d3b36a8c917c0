using System.Runtime.InteropServices;
using System.Text.Json;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway.Receiving;

/// <summary>A console's view of its gateways: it takes their messages, and fetches whatever it missed. Not thread-safe.</summary>
internal sealed class GatewayFollower
{
    private const int MaxWearerIdLength = 64;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LargestClockError = TimeSpan.FromSeconds(10);

    private readonly TimeProvider _time;
    private readonly Action<WearerEvent> _onEvent;
    private readonly Action<string> _report;
    private readonly Action<GatewayAddress, Guid, (long From, long Before)> _fetch;
    private readonly WearerLinks _links;
    private readonly ReadingDeduplicator _deduplicator = new();
    private readonly Dictionary<GatewayAddress, Heartbeat> _heartbeats = [];
    private readonly Dictionary<Guid, BatchLedger> _ledgers;
    private readonly Dictionary<Guid, long> _fetchesStartedAt = [];

    /// <param name="progress">For each spool, the first batch that the console lacks.</param>
    /// <param name="fetch">Asks a gateway for a range of a spool's batches.</param>
    public GatewayFollower(
        Dictionary<Guid, long> progress,
        TimeProvider time,
        Action<WearerEvent> onEvent,
        Action<string> report,
        Action<GatewayAddress, Guid, (long From, long Before)> fetch)
    {
        (_time, _onEvent, _report, _fetch) = (time, onEvent, report, fetch);
        _links = new WearerLinks(onEvent);
        _ledgers = progress.ToDictionary(spool => spool.Key, spool => new BatchLedger(spool.Value));
    }

    public Dictionary<Guid, long> Progress => _ledgers.ToDictionary(spool => spool.Key, spool => spool.Value.CompleteBefore);

    /// <summary>The gateway that holds the wearer, with its latest lease.</summary>
    public (GatewayAddress Gateway, Guid Lease)? RouteTo(string wearerId) =>
        _links.GatewayOf(wearerId) is { } gateway && _heartbeats.TryGetValue(gateway, out var last)
            ? (gateway, last.Status.Lease)
            : null;

    public void Take(GatewayAddress gateway, GatewayStatus status)
    {
        var clockError = (status.SentAt - _time.GetUtcNow()).Duration();
        var last = _heartbeats.GetValueOrDefault(gateway);
        if (last is null)
        {
            _report($"Gateway {gateway} is online.");
        }

        bool isClockWrong = clockError > LargestClockError;
        if (isClockWrong && last?.IsClockWrong != true)
        {
            _report(
                $"The clock of gateway {gateway} seems {clockError.TotalSeconds:F0} s off, and so will the age of its readings.");
        }

        _heartbeats[gateway] = new Heartbeat(status, _time.GetTimestamp(), isClockWrong);
        _links.SetAll(gateway, [.. status.Wearers.Where(IsWearerId)], _time.GetUtcNow());
        LedgerOf(status.Spool).Expect(status.NextBatch);
        FetchFirstGap(gateway, status.Spool);
    }

    public void Take(GatewayAddress gateway, LiveEvents live)
    {
        foreach (var wearerEvent in live.Events.Where(IsSound))
        {
            if (wearerEvent is LinkChange change)
            {
                _links.Set(gateway, change.WearerId, change.IsConnected, change.HeardAt);
            }
            else if (wearerEvent is not Reading reading || _deduplicator.IsNew(reading))
            {
                _onEvent(wearerEvent);
            }
        }

        if (live.Batch is { } batch)
        {
            LedgerOf(live.Spool).Add(batch, batch + 1);
        }
    }

    public void Take(GatewayAddress gateway, SpooledReadings spooled)
    {
        var readings = spooled.Batches.SelectMany(batch => Decode(gateway, batch));
        foreach (var reading in readings.Where(reading => IsSound(reading) && _deduplicator.IsNew(reading)))
        {
            _onEvent(reading with { IsBackfill = true });
        }

        var ledger = LedgerOf(spooled.Spool);
        if (ledger.CompleteBefore > 0 && ledger.CompleteBefore < spooled.Oldest)
        {
            _report($"Gateway {gateway} reached its spool's limit, and deleted readings that this console had not fetched.");
        }

        ledger.Add(spooled.From, spooled.Before);
        if (spooled.Before > spooled.From)
        {
            _fetchesStartedAt.Remove(spooled.Spool);
            FetchFirstGap(gateway, spooled.Spool);
        }
    }

    public void DropSilentGateways()
    {
        foreach (var (gateway, _) in _heartbeats.Where(last => _time.GetElapsedTime(last.Value.ArrivedAt) > LongestSilence)
            .ToList())
        {
            _report($"Gateway {gateway} has gone silent.");
            Drop(gateway);
        }
    }

    public void DropAllGateways()
    {
        _heartbeats.Keys.ToList().ForEach(Drop);
        _fetchesStartedAt.Clear();
    }

    private static bool IsWearerId(string? id) => id is { Length: > 0 and <= MaxWearerIdLength } && !id.Any(char.IsControl);

    private static bool IsSound(WearerEvent? wearerEvent) => IsWearerId(wearerEvent?.WearerId) && wearerEvent switch
    {
        Reading reading => reading.Sequence >= 0 && Enum.IsDefined(reading.Activity)
            && double.IsFinite(reading.HeightM + reading.SigmaM + reading.UptimeS + reading.MotionlessS),
        Stride stride => double.IsFinite(stride.LengthM + stride.TurnRad),
        RawSample raw => double.IsFinite(raw.UptimeS + raw.AccelerationMps2.Length() + raw.AngularRateRadps.Length()
            + (raw.MagneticFieldUt?.Length() ?? 0) + (raw.PressurePa ?? 0)),
        _ => true,
    };

    /// <summary>One bad batch must not hold up those behind it.</summary>
    private List<Reading> Decode(GatewayAddress gateway, JsonElement batch)
    {
        try
        {
            return WireJson.Decode<List<Reading>>(JsonMarshal.GetRawUtf8Value(batch));
        }
        catch (JsonException problem)
        {
            _report($"Skipped an unreadable batch from gateway {gateway}: {problem.Message}");
            return [];
        }
    }

    private void Drop(GatewayAddress gateway)
    {
        _heartbeats.Remove(gateway);
        _links.SetAll(gateway, [], _time.GetUtcNow());
    }

    private BatchLedger LedgerOf(Guid spool) => _ledgers.TryGetValue(spool, out var ledger) ? ledger : _ledgers[spool] = new(0);

    /// <summary>One fetch at a time, so a long backlog never crowds out live readings.</summary>
    private void FetchFirstGap(GatewayAddress gateway, Guid spool)
    {
        bool isWaiting = _fetchesStartedAt.TryGetValue(spool, out long startedAt)
            && _time.GetElapsedTime(startedAt) < FetchTimeout;
        if (!isWaiting && LedgerOf(spool).FirstGap is { } gap)
        {
            _fetchesStartedAt[spool] = _time.GetTimestamp();
            _fetch(gateway, spool, gap);
        }
    }

    private sealed record Heartbeat(GatewayStatus Status, long ArrivedAt, bool IsClockWrong);
}
