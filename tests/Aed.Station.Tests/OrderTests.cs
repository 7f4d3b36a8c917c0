namespace Aed.Station.Tests;

public sealed class OrderTests
{
    private const Conditions Answered = Conditions.EvacuationOrdered | Conditions.EvacuationAcknowledged;

    [Fact]
    public async Task An_evacuation_is_repeated_until_it_is_delivered_and_then_waits_for_the_wearer()
    {
        await using var bench = await Bench.StartAsync(profile: null);
        bench.Hear();
        bench.Source.Outcome = CommandOutcome.Unreachable;
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        bench.Pass(2.5);
        Assert.Equal("sending", bench.View().Evacuation);
        Assert.Equal(2, bench.Source.Sent.Count);

        bench.Hear(Conditions.EvacuationOrdered);
        bench.Pass(5);
        Assert.Equal("delivered", bench.View().Evacuation);
        Assert.Equal(2, bench.Source.Sent.Count);

        bench.Hear(Answered);
        Assert.Equal("acknowledged", bench.View().Evacuation);
    }

    [Fact]
    public async Task An_evacuation_survives_a_restart_and_reaches_a_latecomer()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        bench.Hear();
        bench.Hear(Answered);
        await bench.RestartAsync();

        bench.Hear(id: Bench.Second);
        bench.Pass(0.5);

        Assert.Equal("acknowledged", bench.View().Evacuation);
        Assert.Equal([new EvacuateCommand(true)], bench.Source.SentOf<EvacuateCommand>(Bench.Second));
    }

    [Fact]
    public async Task An_evacuation_from_yesterday_has_lapsed()
    {
        await using var bench = await Bench.StartAsync(Profile.Fire);
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        await bench.StopAsync();
        bench.Pass(24 * 3600);
        await bench.RestartAsync();
        Assert.Null(bench.Station.Situation.TakeSnapshot().Board.EvacuationOrderedAt);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_answer_to_an_earlier_order_does_not_count_and_the_wearable_is_made_to_sound_again(bool wasThisConsoles)
    {
        await using var bench = await Bench.StartAsync(profile: null);
        if (wasThisConsoles)
        {
            await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
            bench.Hear(Conditions.EvacuationOrdered);
            bench.Hear(Answered);
            bench.Pass(20);
            await bench.Actions.SetEvacuationAsync(isOrdered: false, by: null);
        }

        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        bench.Hear(Answered);
        bench.Pass(0.5);
        Assert.Equal("sending", bench.View().Evacuation);
        bench.Hear();
        bench.Pass(0.5);
        bench.Hear(Answered);

        Assert.Equal("acknowledged", bench.View().Evacuation);
        Assert.Equal([false, true], bench.Source.SentOf<EvacuateCommand>(Bench.First).Select(command => command.IsOrdered));
    }

    [Fact]
    public async Task A_withdrawal_waits_for_a_wearable_that_is_out_of_reach_even_across_a_restart()
    {
        await using var bench = await Bench.StartAsync(profile: null);
        await bench.Actions.SetEvacuationAsync(isOrdered: true, by: null);
        bench.Hear(Conditions.EvacuationOrdered);
        bench.Pass(20);
        await bench.Actions.SetEvacuationAsync(isOrdered: false, by: null);
        await bench.RestartAsync();

        bench.Hear(Conditions.EvacuationOrdered);
        bench.Pass(5);

        Assert.Equal([new EvacuateCommand(false)], bench.Source.SentOf<EvacuateCommand>(Bench.First));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public async Task A_profile_is_sent_once_a_boot_and_only_if_one_was_chosen(bool isChosen, int expected)
    {
        await using var bench = await Bench.StartAsync(isChosen ? Profile.Fire : null);
        foreach (int boot in new[] { 1, 1, 2, 2 })
        {
            bench.Hear(bench.Next() with { Boot = boot });
            bench.Pass(3);
        }

        Assert.Equal(expected, bench.Source.SentOf<ProfileCommand>(Bench.First).Count);
    }

    [Fact]
    public async Task A_floor_that_could_not_be_set_is_not_sent_later()
    {
        await using var bench = await Bench.StartAsync(profile: null);
        bench.Hear();
        bench.Source.Outcome = CommandOutcome.Unreachable;
        Assert.Equal(CommandOutcome.Unreachable, await bench.Actions.SetFloorAsync(Bench.First, 3, by: null));

        bench.Source.Outcome = CommandOutcome.Accepted;
        bench.Hear();
        bench.Pass(5);
        Assert.Single(bench.Source.Sent);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Recording_zeroes_the_height_in_the_lab_alone(bool isLab)
    {
        await using var bench = await Bench.StartAsync(isLab ? Profile.Lab : Profile.Fire);
        bench.Hear();
        bench.Pass(0.5);
        await bench.Actions.SetRecordingAsync(Bench.First, isOn: true);
        await bench.Actions.SetRecordingAsync(Bench.First, isOn: false);

        Assert.Equal(
            [new RawStreamCommand(true, isLab), new RawStreamCommand(false)], bench.Source.SentOf<RawStreamCommand>(Bench.First));
    }
}
