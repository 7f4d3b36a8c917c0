namespace Aed.Station.Tests;

/// <summary>Clocks that are set back, or disagree, must neither freshen a reading nor hide an alarm.</summary>
public sealed class ClockTests
{
    private const int HourS = 3600;

    [Fact]
    public async Task Silence_and_escalation_keep_time_when_the_clock_is_set_back()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(Conditions.Distress);
        bench.Pass(12);
        bench.SetClock(-HourS);
        Assert.Equal(("lost", 12), (bench.View().Signal, bench.View().LastHeardS));

        bench.Pass(48);
        Assert.Equal(["distress", "no_signal"], bench.AlertKinds);
        Assert.NotNull(bench.Alerts[0].EscalatedAt);
        Assert.Contains(await bench.ExportAsync("journal"), line => line.Contains("The clock was set back by 1 h"));
    }

    [Fact]
    public async Task A_restart_after_the_clock_was_set_back_finds_the_last_floor_the_open_alarm_and_the_order()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(Conditions.Distress);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, by: null);
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        await bench.Actions.SetEvacuationAsync(isOrdered: false, by: null);
        bench.Hear();
        bench.SetClock(-HourS);
        bench.Hear(bench.Next() with { Boot = 2, Floor = 4, Conditions = Conditions.Distress });
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);

        await bench.RestartAsync();

        Assert.Equal(4, bench.View().Floor);
        Assert.Equal(["distress"], bench.AlertKinds);
        Assert.NotNull(bench.Station.Situation.TakeSnapshot().Board.EvacuationOrderedAt);
    }

    [Fact]
    public async Task A_logged_reading_from_the_future_is_not_live()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear();
        await bench.StopAsync();
        bench.SetClock(-HourS);
        await bench.RestartAsync();
        Assert.Equal("lost", bench.View().Signal);

        bench.Pass(30);
        Assert.Equal(["no_signal"], bench.AlertKinds);
        bench.Hear(bench.Next() with { Floor = 4 });
        Assert.Equal(("live", 4, 0), (bench.View().Signal, bench.View().Floor, bench.Alerts.Count));
    }

    [Fact]
    public async Task A_gateway_whose_clock_runs_ahead_cannot_hide_silence()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        bench.Hear(bench.Next() with { HeardAt = bench.Now.AddHours(1), MeasuredAt = bench.Now.AddHours(1) });
        bench.Pass(31);
        Assert.Equal("lost", bench.View().Signal);
        Assert.Equal(["no_signal"], bench.AlertKinds);
    }

    [Fact]
    public async Task A_gateway_whose_clock_is_behind_still_carries_alarms_and_an_evacuation()
    {
        await using var bench = await Bench.StartAsync(profile: null);
        var behind = bench.Now.AddHours(-1);
        void Hear(Conditions conditions) =>
            bench.Hear(bench.Next() with { Boot = 2, HeardAt = behind, MeasuredAt = behind, Conditions = conditions });
        bench.Hear();
        bench.Pass(20);

        Hear(Conditions.Fallen);
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        Hear(Conditions.EvacuationOrdered | Conditions.EvacuationAcknowledged);

        Assert.Equal(["fall"], bench.AlertKinds);
        Assert.Equal("acknowledged", bench.View().Evacuation);
    }

    [Fact]
    public async Task Back_fill_that_another_clock_dates_later_does_not_replace_the_newest_floor()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var missed = bench.Next() with { Floor = 1, IsBackfill = true };
        bench.Hear(bench.Next() with { Floor = 3 });
        bench.Pass(120);

        bench.Hear(missed with { HeardAt = bench.Now, MeasuredAt = bench.Now });
        bench.Hear(missed with { HeardAt = bench.Now, MeasuredAt = bench.Now, Boot = 0 });

        Assert.Equal((3, "lost"), (bench.View().Floor, bench.View().Signal));
    }
}
