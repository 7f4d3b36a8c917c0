using System.Text.Json;
using Aed.Gateway.Receiving;
using Aed.Gateway.Relaying;
using Aed.Gateway.Wire;
using Aed.Link;
using Microsoft.Extensions.Time.Testing;

namespace Aed.Integrations.Tests.Gateways;

/// <summary>The rules at each end, on a fake clock and with no broker.</summary>
public sealed class FollowerTests
{
    private static readonly GatewayAddress Lobby = new("site", "lobby");
    private static readonly GatewayAddress Roof = new("site", "roof");
    private static readonly Guid Spool = Guid.NewGuid();

    private readonly FakeTimeProvider _time = new(Examples.Now);
    private readonly List<WearerEvent> _events = [];
    private readonly List<string> _reports = [];
    private readonly List<(long From, long Before)> _fetches = [];
    private readonly GatewayFollower _follower;

    public FollowerTests() => _follower = new([], _time, _events.Add, _reports.Add, (_, _, gap) => _fetches.Add(gap));

    [Fact]
    public void The_ledger_always_names_the_first_missing_batch()
    {
        const int Count = 60;
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            var ledger = new BatchLedger(0);
            var missing = new SortedSet<long>(Enumerable.Range(0, Count + 1).Select(number => (long)number));
            ledger.Expect(Count + 1);
            for (int step = 0; step < Count; step++)
            {
                long from = random.Next(Count);
                long before = Math.Min(Count, from + random.Next(5));
                ledger.Add(from, before);
                missing.RemoveWhere(number => number >= from && number < before);

                long gapEnd = missing.Min + missing.TakeWhile((number, index) => number == missing.Min + index).Count();
                Assert.Equal((missing.Min, gapEnd), ledger.FirstGap);
            }
        }
    }

    [Fact]
    public void A_lost_fetch_is_asked_for_again_but_only_one_is_open_at_a_time()
    {
        _follower.Take(Lobby, new LiveEvents(Spool, [Examples.Reading(5)], 5));
        _follower.Take(Lobby, Status(nextBatch: 6));
        _follower.Take(Lobby, Status(nextBatch: 6));
        Assert.Equal([(0, 5)], _fetches);

        _time.Advance(TimeSpan.FromSeconds(4));
        _follower.Take(Lobby, Status(nextBatch: 6));
        _follower.Take(Lobby, new SpooledReadings(Spool, 0, 3, 0, [Batch(0), Batch(1), Batch(2)]));

        Assert.Equal([(0, 5), (0, 5), (3, 5)], _fetches);
        Assert.Equal([false, true, true, true], _events.Cast<Reading>().Select(reading => reading.IsBackfill));
    }

    [Fact]
    public void Readings_deleted_before_they_were_fetched_are_reported()
    {
        _follower.Take(Lobby, new LiveEvents(Spool, [Examples.Reading()], 0));
        _follower.Take(Lobby, new SpooledReadings(Spool, 1, 90, Oldest: 90, []));

        Assert.Contains("had not fetched", Assert.Single(_reports));
        Assert.Equal(90, _follower.Progress[Spool]);
    }

    [Fact]
    public void The_old_gateway_noticing_a_hand_over_late_does_not_lose_the_wearer()
    {
        _follower.Take(Lobby, Status(wearers: Examples.WearerId));
        _follower.Take(Roof, Status(wearers: Examples.WearerId));
        Assert.Equal(Roof, _follower.RouteTo(Examples.WearerId)?.Gateway);

        _follower.Take(Lobby, new LiveEvents(Spool, [Examples.Link(false)]));

        Assert.Equal([Examples.Link(true)], _events);
        Assert.Equal(Roof, _follower.RouteTo(Examples.WearerId)?.Gateway);
    }

    [Fact]
    public void A_silent_gateway_takes_its_wearers_out_of_reach()
    {
        _follower.Take(Lobby, Status(wearers: Examples.WearerId));
        _time.Advance(TimeSpan.FromSeconds(11));
        _follower.DropSilentGateways();

        Assert.Equal([true, false], _events.Cast<LinkChange>().Select(change => change.IsConnected));
        Assert.Null(_follower.RouteTo(Examples.WearerId));
        Assert.Contains("gone silent", _reports[^1]);
    }

    [Fact]
    public void A_wrong_clock_is_reported_once()
    {
        var slow = Status() with { SentAt = Examples.Now.AddHours(-1) };
        _follower.Take(Lobby, slow);
        _follower.Take(Lobby, slow);

        Assert.Single(_reports, report => report.Contains("3600 s behind", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-1, -1)]
    public void A_clock_that_is_ahead_is_corrected_and_one_that_seems_behind_is_not(int leadH, int expectedH)
    {
        var theirNow = Examples.Now.AddHours(leadH);
        _follower.Take(Lobby, Status() with { SentAt = theirNow });
        _follower.Take(Lobby, new LiveEvents(Spool, [Examples.Reading() with { HeardAt = theirNow, MeasuredAt = theirNow }]));

        var expected = Examples.Now.AddHours(expectedH);
        Assert.Equal([Examples.Reading() with { HeardAt = expected, MeasuredAt = expected }], _events);
    }

    [Fact]
    public void Unsound_events_are_dropped_and_their_neighbours_kept()
    {
        WearerEvent[] events =
        [
            null!,
            Examples.Reading(1) with { HeightM = double.NaN },
            Examples.Reading(2) with { WearerId = "" },
            Examples.Reading(3),
        ];

        _follower.Take(Lobby, new LiveEvents(Spool, events, 0));

        Assert.Equal([Examples.Reading(3)], _events);
    }

    [Fact]
    public void A_command_is_admitted_once_and_only_while_its_lease_lives()
    {
        var leases = new CommandLeases(_time);
        var command = new CommandRequest(Guid.Empty, Guid.NewGuid(), leases.Issue(), Examples.WearerId, new ZeroCommand());

        Assert.True(leases.Admit(command));
        Assert.False(leases.Admit(command));
        Assert.False(leases.Admit(command with { Id = Guid.NewGuid(), Lease = Guid.NewGuid() }));
        _time.Advance(TimeSpan.FromSeconds(6));
        Assert.False(leases.Admit(command with { Id = Guid.NewGuid() }));
    }

    [Fact]
    public void Progress_is_saved_a_checkpoint_late_and_a_damaged_file_starts_again()
    {
        using var folder = new ScratchFolder();
        var file = new ProgressFile(folder.PathOf("gateways.json"), _reports.Add);

        file.Checkpoint(new() { [Spool] = 10 });
        Assert.Empty(file.Load());
        file.Checkpoint(new() { [Spool] = 20 });
        Assert.Equal(10, file.Load()[Spool]);

        folder.Write("gateways.json", "{\"version\": 1, \"spo");
        Assert.Empty(file.Load());
        Assert.Contains("fetched again", Assert.Single(_reports));
    }

    private static JsonElement Batch(long sequence) =>
        WireJson.Decode<JsonElement>(WireJson.Encode(new[] { Examples.Reading(sequence) }));

    private GatewayStatus Status(long nextBatch = 0, params string[] wearers) =>
        new(Spool, nextBatch, Guid.NewGuid(), _time.GetUtcNow(), wearers);
}
