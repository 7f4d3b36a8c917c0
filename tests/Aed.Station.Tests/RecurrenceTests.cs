namespace Aed.Station.Tests;

/// <summary>An answer covers the cause that stood when it was given, and no later one.</summary>
public sealed class RecurrenceTests
{
    private const string Nurse = "Night nurse";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_second_fall_sounds_although_the_first_was_answered_and_never_resolved(bool restarts)
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(Conditions.Fallen);
        await bench.Actions.AcknowledgeAsync(bench.Alerts[0].Id, Nurse);
        bench.Pass(60);
        bench.Hear(Conditions.Fallen);
        Assert.Equal(Nurse, Assert.Single(bench.Alerts).AcknowledgedBy);
        bench.Hear();
        await (restarts ? bench.RestartAsync() : Task.CompletedTask);

        bench.Pass(60);
        bench.Hear(Conditions.Fallen);

        Assert.Null(Assert.Single(bench.Alerts).AcknowledgedAt);
        Assert.Equal(["raised", "acknowledged", "cleared", "raised"], bench.Output.Alerts.Select(alert => alert.State));
        Assert.EndsWith(",superseded", (await bench.ExportAsync("alerts"))[1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_second_fall_out_of_reach_sounds_although_the_first_was_resolved(bool isStillDown)
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(Conditions.Fallen);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, Nurse);
        var (upAgain, fallen) = (Miss(bench, Conditions.None), Miss(bench, Conditions.Fallen) with { Floor = 4 });
        bench.Pass(60);

        bench.Hear(isStillDown ? Conditions.Fallen : Conditions.None);
        bench.Hear(upAgain);
        bench.Hear(fallen);

        Assert.Equal(fallen.MeasuredAt, Assert.Single(bench.Alerts).BeganAt);
        Assert.Contains("fall,2026-03-14T12:00:20.000Z,4,1,", (await bench.ExportAsync("alerts"))[2]);
        Assert.Contains("Fall, 1 min 0 s earlier", (await bench.ExportAsync("journal"))[^1]);
    }

    [Fact]
    public async Task A_spool_that_is_fetched_again_does_not_sound_a_resolved_fall()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        List<Reading> spool = [Miss(bench, Conditions.None), Miss(bench, Conditions.Fallen)];
        spool.ForEach(bench.Hear);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, Nurse);
        spool.AddRange(Miss(bench, Conditions.Fallen), Miss(bench, Conditions.None));
        spool.Skip(2).ToList().ForEach(bench.Hear);

        await bench.RestartAsync();
        spool.ForEach(bench.Hear);

        Assert.Empty(bench.Alerts);
    }

    [Fact]
    public async Task Resolving_a_fall_does_not_reset_a_call_for_help_that_is_on_its_way()
    {
        await using var bench = await Bench.StartAsync(Profile.Care);
        bench.Hear(Conditions.Fallen);
        await bench.Actions.ClearAsync(bench.Alerts[0].Id, Nurse);
        Assert.Empty(bench.Source.SentOf<ResetAlarmCommand>(Bench.First));
    }

    /// <summary>A reading made ten seconds on, and not yet heard.</summary>
    private static Reading Miss(Bench bench, Conditions conditions)
    {
        bench.Pass(10);
        return bench.Next() with { Conditions = conditions, IsBackfill = true };
    }
}
