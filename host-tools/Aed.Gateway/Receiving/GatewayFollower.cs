using System.Runtime.InteropServices;
using System.Text.Json;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway.Receiving;

/// <summary>A console's view of its gateways: it takes their messages, and fetches whatever it missed. Not thread-safe.</summary>
internal sealed class GatewayFollower
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LargestClockError = TimeSpan.FromSeconds(3);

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

    public List<GatewayAddress> Online => [.. _heartbeats.Keys];

    /// <summary>The gateway that holds the wearer, with its latest lease.</summary>
    public (GatewayAddress Gateway, Guid Lease)? RouteTo(string wearerId) =>
        _links.GatewayOf(wearerId) is { } gateway && _heartbeats.TryGetValue(gateway, out var last)
            ? (gateway, last.Status.Lease)
            : null;

    public void Take(GatewayAddress gateway, GatewayStatus status)
    {
        var last = _heartbeats.GetValueOrDefault(gateway);
        if (last is null)
        {
            _report($"Gateway {gateway} is online.");
        }

        var heartbeat = _heartbeats[gateway] = new Heartbeat(status, _time.GetTimestamp(), status.SentAt - _time.GetUtcNow());
        if (heartbeat.IsClockWrong && last?.IsClockWrong != true)
        {
            string effect = heartbeat.ClockLead > TimeSpan.Zero ? "ahead" : "behind, so its readings will look that much older";
            double errorS = heartbeat.ClockLead.Duration().TotalSeconds;
            _report($"The clock of gateway {gateway} seems {errorS:F0} s {effect}. Run NTP.");
        }

        _links.SetAll(gateway, [.. status.Wearers.Where(Soundness.IsWearerId)], _time.GetUtcNow());
        LedgerOf(status.Spool).Expect(status.NextBatch);
        FetchFirstGap(gateway, status.Spool);
    }

    public void Take(GatewayAddress gateway, LiveEvents live)
    {
        foreach (var wearerEvent in live.Events.Where(Soundness.IsSound))
        {
            if (wearerEvent is LinkChange change)
            {
                _links.Set(gateway, change.WearerId, change.IsConnected, change.HeardAt);
            }
            else if (wearerEvent is not Reading reading || _deduplicator.IsNew(reading))
            {
                Deliver(gateway, wearerEvent);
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
        foreach (var reading in readings.Where(reading => reading.IsSound() && _deduplicator.IsNew(reading)))
        {
            Deliver(gateway, reading with { IsBackfill = true });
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
        foreach (var gateway in Online.Where(gateway => _time.GetElapsedTime(_heartbeats[gateway].ArrivedAt) > LongestSilence))
        {
            _report($"Gateway {gateway} has gone silent.");
            Drop(gateway);
        }
    }

    public void DropAllGateways()
    {
        Online.ForEach(Drop);
        _fetchesStartedAt.Clear();
    }

    /// <summary>
    /// A clock that is ahead would make old readings look fresh, so its lead is taken off. One that seems behind is left alone:
    /// its messages may really have been held up.
    /// </summary>
    private void Deliver(GatewayAddress gateway, WearerEvent heard)
    {
        var lead = _heartbeats.GetValueOrDefault(gateway)?.ClockLead ?? TimeSpan.Zero;
        _onEvent(lead > TimeSpan.Zero ? heard.SetBack(lead) : heard);
    }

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

    private sealed record Heartbeat(GatewayStatus Status, long ArrivedAt, TimeSpan ClockLead)
    {
        public bool IsClockWrong => ClockLead.Duration() > LargestClockError;
    }
}
