using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using Aed.Simulation.Routes;

namespace Aed.Link.Tests;

/// <summary>The host against the firmware itself.</summary>
public sealed class RadioSourceTests : IDisposable
{
    private readonly Building _building = new();

    public void Dispose() => _building.Dispose();

    [Fact]
    public void Several_wearers_come_through_drops_with_no_gap_and_no_repeat()
    {
        var start = _building.Time.GetUtcNow();
        var wearables = Enumerable.Range(0, 3).Select(_ => _building.Add(Building.From(0).Stand(2).Walk(20))).ToList();
        var host = _building.HostAt(Building.Desk(0));
        foreach (var wearable in wearables)
        {
            _building.Run(4);
            wearable.IsShielded = true;
            _building.Run(6);
            wearable.IsShielded = false;
        }

        _building.Run(6);

        Assert.All(wearables, wearable => Host.AssertUnbroken(host.Readings.Where(reading => reading.WearerId == wearable.Id)));
        Assert.Contains(
            host.Readings, reading => reading.IsBackfill && reading.HeardAt - reading.MeasuredAt > TimeSpan.FromSeconds(5));
        Assert.All(
            host.Readings, reading => Assert.Equal(reading.UptimeS, (reading.MeasuredAt - start).TotalSeconds, tolerance: 0.3));
        Assert.Contains(host.All<Stride>(), stride => stride.LengthM > 0.8);
        Assert.Empty(host.Problems);
    }

    [Fact]
    public void A_reboot_starts_a_new_run_and_commands_still_work()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(12);
        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new ZeroCommand()));

        wearable.Reboot();
        wearable.Radio.ForgetBonds();
        _building.Run(6);

        Assert.Equal([true, false, true], host.LinkChanges);
        Assert.Equal(2, host.Readings.DistinctBy(reading => reading.Boot).Count());
        Assert.All(host.Readings.GroupBy(reading => reading.Boot), Host.AssertUnbroken);
        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new ZeroCommand()));
    }

    [Fact]
    public void A_host_that_restarts_fetches_only_what_it_had_not_stored()
    {
        _building.Add(Building.From(0).Stand(1));
        var before = _building.HostAt(Building.Desk(0));
        _building.Run(10);
        before.Dispose();
        _building.Run(20);

        var after = _building.HostAt(Building.Desk(0), new() { Resume = _ => before.Stored });
        _building.Run(5);

        Host.AssertUnbroken([.. before.Readings, .. after.Readings]);
    }

    [Fact]
    public void A_wearer_who_roams_across_a_dead_zone_loses_nothing()
    {
        _building.Air.Propagation = new() { SensitivityDbm = -80 };
        _building.Add(Building.From(0).Stand(3).Walk(40));
        var west = _building.HostAt(Building.Desk(0));
        var east = _building.HostAt(Building.Desk(0, eastM: 40));
        _building.Run(50);

        Assert.Equal([true, false], west.LinkChanges);
        Assert.Equal([true], east.LinkChanges);
        Host.AssertUnbroken(west.Readings.Concat(east.Readings).Where(new ReadingDeduplicator().IsNew));
    }

    [Fact]
    public void Commands_reach_the_wearable()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(3);

        WearerCommand[] commands =
        [
            new AnchorCommand(Building.Site, 2),
            new MethodCommand(Method.Barometer),
            new ProfileCommand(Profile.Fire),
            new EvacuateCommand(true),
        ];
        Assert.All(commands, command => Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, command)));
        _building.Run(33);
        Assert.Equal(2, host.Latest.Floor);
        Assert.Equal(Method.Barometer, wearable.Firmware.Parts.Settings.Method);
        Assert.True(host.Latest.Conditions.HasFlag(Conditions.EvacuationOrdered | Conditions.MotionlessAlarm));

        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new EvacuateCommand(false)));
        Assert.Equal(CommandOutcome.Accepted, host.Send(wearable.Id, new ResetAlarmCommand()));
        _building.Run(1);
        Assert.Equal(Conditions.None, host.Latest.Conditions & (Conditions.EvacuationOrdered | Conditions.MotionlessAlarm));
    }

    [Fact]
    public void Each_floor_says_whose_it_is_when_the_wearer_is_anchored_in_one_site_after_another()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0), new() { Site = Building.Site });
        foreach (var anchor in new AnchorCommand[] { new(Building.OtherSite, 3), new(Building.Site, 1) })
        {
            _building.Run(3);
            host.Send(wearable.Id, anchor);
        }

        _building.Run(3);

        Assert.Equal(
            [(null, null), (3, SiteTables.IdOf(Building.OtherSite)), (1, SiteTables.IdOf(Building.Site))],
            host.Readings.Select(reading => (reading.Floor, reading.SiteId)).Distinct());
    }

    [Fact]
    public void A_command_that_cannot_be_carried_out_says_so()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(3);

        Assert.Equal(CommandOutcome.Refused, host.Send(wearable.Id, new AnchorCommand(Building.Site, 256)));
        Assert.Contains("no such floor", Assert.Single(host.Problems));
        Assert.Equal(CommandOutcome.Unreachable, host.Send("unknown", new ZeroCommand()));
        wearable.IsShielded = true;
        _building.Run(4);
        Assert.Equal(CommandOutcome.Unreachable, host.Send(wearable.Id, new ZeroCommand()));
    }

    [Fact]
    public void The_raw_stream_resumes_after_a_drop_and_its_index_passes_the_wrap()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(105);
        host.Send(wearable.Id, new RawStreamCommand(IsOn: true));
        _building.Run(8);
        var first = host.All<RawSample>();
        Assert.Equal(first.Count - 1, first[^1].Index - first[0].Index);
        Assert.InRange(1 << RawFrame.IndexBits, first[0].Index, first[^1].Index);
        Assert.Equal(9.8, first.Average(sample => sample.AccelerationMps2.Length()), tolerance: 0.6);
        Assert.Contains(first, sample => sample.PressurePa is > 90_000 and < 110_000);

        wearable.DropLink();
        _building.Run(6);

        var all = host.All<RawSample>();
        Assert.Equal(119, all[^1].UptimeS, tolerance: 0.5);
        Assert.Equal(all[^1].Index - all[0].Index + 1 - all.Count, host.Status.LostRawSamples);
    }

    [Fact]
    public void Only_the_named_wearables_are_taken()
    {
        var wearables = Enumerable.Range(0, 4).Select(_ => _building.Add(Building.From(0).Stand(1))).ToList();
        var host = _building.HostAt(Building.Desk(0), new() { Wearables = [wearables[0].Id, "aed-0002", wearables[2].Address] });
        _building.Run(3);

        Assert.Equal(
            wearables[..3].Select(wearable => wearable.Id), host.All<LinkChange>().Select(change => change.WearerId).Order());
        Assert.Null(wearables[3].Radio.Connection);
    }

    [Fact]
    public void Stopping_frees_every_wearable()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostAt(Building.Desk(0));
        _building.Run(3);

        host.Dispose();

        Assert.Null(wearable.Radio.Connection);
        Assert.Equal([true, false], host.LinkChanges);
    }
}
