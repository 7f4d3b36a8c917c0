using Aed.Common;
using Aed.Firmware.Estimation;

namespace Aed.Station.Tests;

public sealed class AlertTests
{
    [Theory]
    [InlineData(19, null)]
    [InlineData(20, "pre_alarm")]
    [InlineData(29, "pre_alarm")]
    [InlineData(30, "motionless")]
    public async Task A_still_firefighter_gives_a_pre_alarm_at_20_s_and_an_alarm_at_30_s(int motionlessS, string expected)
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(bench.Next() with { MotionlessS = motionlessS - 1 });
        bench.Hear(bench.Next() with { MotionlessS = motionlessS });
        Assert.Equal(expected, bench.AlertKinds.SingleOrDefault());
    }

    [Fact]
    public async Task Motion_ends_a_pre_alarm_but_only_a_person_ends_an_alarm()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(bench.Next() with { MotionlessS = 25 });
        bench.Hear();
        Assert.Empty(bench.Alerts);

        bench.Hear(bench.Next() with { MotionlessS = 30 });
        bench.Hear();
        await bench.Actions.ClearAsync(Assert.Single(bench.Alerts).Id, by: null);

        Assert.Empty(bench.Alerts);
        Assert.Single(bench.Source.SentOf<ResetAlarmCommand>(Bench.First));
    }

    [Fact]
    public async Task An_alarm_that_is_cleared_while_the_wearer_lies_still_comes_back_after_30_s()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(bench.Next() with { MotionlessS = 30 });
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, by: null);

        bench.Pass(29);
        bench.Hear(bench.Next() with { MotionlessS = 59 });
        Assert.Empty(bench.Alerts);
        bench.Pass(1);
        bench.Hear(bench.Next() with { MotionlessS = 60 });
        Assert.Equal(["motionless"], bench.AlertKinds);
    }

    [Fact]
    public async Task Clearing_one_alarm_does_not_silence_a_wearable_that_has_another()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(Conditions.Distress | Conditions.MotionlessAlarm);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, by: null);
        Assert.Empty(bench.Source.SentOf<ResetAlarmCommand>(Bench.First));
    }

    [Fact]
    public async Task Silence_is_no_signal_and_never_not_moving()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear();
        var spooled = bench.Next();
        bench.Pass(90);
        bench.Hear(spooled);
        Assert.Equal(["no_signal"], bench.AlertKinds);

        bench.Hear();
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public async Task A_resident_may_sit_still_and_a_wearable_on_its_charger_may_fall_silent()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(bench.Next() with { MotionlessS = 3000 });
        Assert.Empty(bench.Alerts);

        bench.Hear(Conditions.Sleeping);
        bench.Pass(300);
        Assert.Equal(["taken_off"], bench.AlertKinds);
    }

    [Fact]
    public async Task An_unanswered_fall_escalates_and_the_first_responder_is_recorded()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(Conditions.Fallen);
        string id = bench.Alerts[0].Id;
        bench.Pass(59);
        Assert.Null(bench.Alerts[0].EscalatedAt);
        bench.Pass(11);

        await Assert.ThrowsAsync<UserException>(() => bench.Actions.AcknowledgeAsync(id, by: " "));
        await bench.Actions.AcknowledgeAsync(id, "Night nurse");
        await bench.Actions.AcknowledgeAsync(id, "Porter");
        await bench.Actions.ClearAsync(id, "Porter");

        Assert.Equal(["raised", "escalated", "acknowledged", "cleared"], bench.Output.Alerts.Select(alert => alert.State));
        Assert.Equal(["fall"], bench.Output.Alerts.First().Wearer.OpenAlerts);
        Assert.Empty(bench.Output.Alerts.Last().Wearer.OpenAlerts);
        Assert.EndsWith(
            "2026-03-14T12:01:10.000Z,Night nurse,70,2026-03-14T12:01:10.000Z,Porter", (await bench.ExportAsync("alerts"))[1]);
    }

    [Fact]
    public async Task A_resolved_fall_stays_resolved_until_the_resident_has_been_up_again()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(Conditions.Fallen);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, "Night nurse");
        await bench.RestartAsync();
        bench.Pass(100);
        bench.Hear(Conditions.Fallen);
        Assert.Empty(bench.Alerts);

        bench.Hear();
        bench.Hear(Conditions.Fallen);
        Assert.Equal(["fall"], bench.AlertKinds);
    }

    [Fact]
    public async Task A_fall_that_happened_out_of_reach_is_raised_from_back_fill_once()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        var missed = Enumerable.Range(0, 2)
            .Select(_ => bench.Next() with { Conditions = Conditions.Fallen, IsBackfill = true })
            .ToList();
        bench.Pass(40);
        bench.Hear();

        bench.Hear(missed[0]);
        await bench.Actions.ClearAsync(Assert.Single(bench.Alerts).Id, "Night nurse");
        bench.Hear(missed[1]);

        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public async Task A_restricted_floor_alerts_only_for_its_resident_and_not_in_passing()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        await bench.Actions.ConfigureAsync(Bench.First, name: null, restrictedFloors: [2]);
        (Activity, int)[] spells = [(Activity.ElevatorUp, 9), (Activity.Level, 3), (Activity.StairsUp, 3), (Activity.Level, 5)];
        foreach (var (activity, seconds) in spells)
        {
            for (int second = 0; second < seconds; second++)
            {
                bench.Hear(bench.Next() with { Activity = activity });
                bench.Hear(id: Bench.Second);
                bench.Pass(1);
            }
        }

        Assert.Empty(bench.Alerts);
        bench.Hear();
        Assert.Equal(("restricted_floor", Bench.First), (bench.Alerts.Single().Kind, bench.Alerts.Single().WearerId));
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(8, 1)]
    public async Task A_back_filled_visit_to_a_restricted_floor_counts_only_if_it_lasted(int seconds, int expected)
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        await bench.Actions.ConfigureAsync(Bench.First, name: null, restrictedFloors: [2]);
        var missed = Enumerable.Range(0, seconds)
            .Select(second => bench.Next() with { MeasuredAt = bench.Now.AddSeconds(second) })
            .ToList();
        bench.Pass(40);
        bench.Hear(bench.Next() with { Floor = 0 });
        missed.ForEach(bench.Hear);
        Assert.Equal(expected, bench.Alerts.Count);
    }

    [Fact]
    public async Task A_sensor_that_is_missing_for_a_moment_is_no_fault()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        bench.Hear(Conditions.BarometerMissing);
        Assert.Empty(bench.Alerts);
        bench.Pass(2);
        bench.Hear(Conditions.BarometerMissing);
        Assert.Equal(["sensor_fault"], bench.AlertKinds);
    }

    [Fact]
    public async Task A_wearable_with_another_team_key_is_an_alert_until_it_says_otherwise()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        var status = new DeviceStatus { WearerId = Bench.First, HeardAt = bench.Now, HasOtherKey = true };
        bench.Hear(status);
        bench.Hear();
        await bench.RestartAsync();
        bench.Hear();
        Assert.Equal(["other_key"], bench.AlertKinds);

        bench.Hear(status with { HasOtherKey = false });
        bench.Hear();
        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public async Task Open_alarms_names_and_last_floors_survive_a_restart_however_late()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(Conditions.Distress);
        bench.Hear(id: Bench.Second);
        await bench.Actions.ConfigureAsync(Bench.First, "Engine 1 nozzle", restrictedFloors: null);
        var acknowledged = await bench.Actions.AcknowledgeAsync(bench.Alerts[0].Id, "Command");
        await bench.StopAsync();
        bench.Pass(24 * 3600);
        await bench.RestartAsync();

        Assert.Equal([acknowledged], bench.Alerts);
        var wearer = Assert.Single(bench.Station.Situation.TakeSnapshot().Wearers);
        Assert.Equal(("Engine 1 nozzle", 2, "lost"), (wearer.Name, wearer.Floor, wearer.Signal));
    }
}
