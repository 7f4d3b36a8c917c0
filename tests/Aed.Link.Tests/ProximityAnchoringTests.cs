using Aed.Common;
using Aed.Emulation;
using Aed.Link.Anchoring;
using Aed.Simulation.Routes;

namespace Aed.Link.Tests;

public sealed class ProximityAnchoringTests : IDisposable
{
    private readonly Building _building = new();

    public void Dispose() => _building.Dispose();

    [Theory]
    [InlineData(null, true)]
    [InlineData(null, false)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    public void A_wearer_unanchored_or_on_the_wrong_floor_ends_on_the_right_one(int? believedLevel, bool measuresLinks)
    {
        var wearable = _building.Add(Building.From(1, eastM: -15).Stand(18).Walk(15).Stand(15).Storey(Building.StoreyM).Walk(4));
        if (believedLevel is { } level)
        {
            _building.Anchor(wearable, Building.Site, level);
        }

        var host = _building.HostOn(RadioOn(1, measuresLinks), OnFloor(1));
        _building.Run(12);
        Assert.Equal(believedLevel, host.Latest.Floor);

        _building.Run(29);
        Assert.Equal((1, true), (host.Latest.Floor, host.Latest.IsFloorCertain));

        _building.Run(45);
        Assert.Equal(2, host.Latest.Floor);
        Assert.Empty(host.Problems);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(2, true)]
    [InlineData(2, false)]
    public void A_wearer_straight_above_or_below_is_never_anchored(int level, bool measuresLinks)
    {
        // A thin slab and deep fading: worse than the simulator's usual building.
        _building.Air.Propagation = new() { SlabLossDb = 10, FadingDb = 5 };
        _building.Add(Building.From(level).Forever(route => route.Walk(3).Turn(180).Walk(3).Turn(180).Stand(12)));
        var host = _building.HostOn(RadioOn(1, measuresLinks), OnFloor(1));
        _building.Run(150);

        Host.AssertUnbroken(host.Readings);
        Assert.All(host.Readings, reading => Assert.Null(reading.Floor));
    }

    [Fact]
    public void A_wearer_wrongly_certain_of_the_floor_above_is_put_right_at_arms_length()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        _building.Anchor(wearable, Building.Site, 1);
        var host = _building.HostAt(Building.Desk(0) with { Y = 0.5f }, OnFloor(0));
        _building.Run(10);

        Assert.Equal(0, host.Latest.Floor);
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(2, 0)]
    [InlineData(1, 1)]
    public void A_metre_and_a_half_moves_any_wearer_but_one_who_is_certain_of_being_just_overhead(
        int? believedLevel, int expectedLevel)
    {
        _building.Air.Propagation = new() { FadingDb = 0 };
        var wearable = _building.Add(Building.From(0, eastM: 1).Stand(1));
        if (believedLevel is { } level)
        {
            _building.Anchor(wearable, Building.Site, level);
        }

        var host = _building.HostAt(Building.Desk(0), OnFloor(0));
        _building.Run(15);

        Assert.Equal(expectedLevel, host.Latest.Floor);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public void A_wearer_who_rests_beside_the_host_is_made_certain_again_after_a_sensor_outage(bool isImu, bool measuresLinks)
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var host = _building.HostOn(RadioOn(0, measuresLinks), OnFloor(0));
        _building.Run(25);
        Assert.True(host.Latest.IsFloorCertain);

        ChipModel chip = isImu ? wearable.Bus.Imu : wearable.Bus.Barometer;
        chip.IsUnplugged = true;
        _building.Run(8);
        Assert.False(host.Latest.IsFloorCertain);
        chip.IsUnplugged = false;
        _building.Run(40);

        Assert.Equal((0, true), (host.Latest.Floor, host.Latest.IsFloorCertain));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(2, false)]
    public void Two_metres_confirm_a_doubted_floor_but_move_nobody(int believedLevel, bool becomesCertain)
    {
        _building.Air.Propagation = new() { FadingDb = 0 };
        var wearable = _building.Add(Building.From(0, eastM: 1.7).Stand(1));
        _building.Anchor(wearable, Building.Site, believedLevel);
        wearable.Reboot();
        var host = _building.HostAt(Building.Desk(0), OnFloor(0));
        _building.Run(15);

        Assert.Equal((believedLevel, becomesCertain), (host.Latest.Floor, host.Latest.IsFloorCertain));
    }

    [Theory]
    [InlineData(1.7, 4)]
    [InlineData(10, 1)]
    public void A_near_miss_is_measured_again_but_not_for_ever(double eastM, int connections)
    {
        _building.Air.Propagation = new() { FadingDb = 0 };
        _building.Add(Building.From(0, eastM).Stand(1));
        var radio = new AdvertisementsOnlyRadio(_building.Air.RadioAt(Building.Desk(0)));
        _building.HostOn(radio, OnFloor(0));
        _building.Run(120);

        Assert.Equal(connections, radio.Connections);
    }

    [Fact]
    public void One_faded_advertisement_does_not_end_a_measurement()
    {
        var signal = new SignalWindow();
        signal.Add(-60, TimeSpan.Zero);
        signal.Add(-80, TimeSpan.FromSeconds(0.5));

        Assert.True(signal.IsPromising());
    }

    [Fact]
    public void A_look_at_the_signal_is_not_shown_as_a_drop_and_commands_wait_for_it()
    {
        var wearable = _building.Add(Building.From(0, eastM: -10).Stand(18).Walk(10));
        var radio = new AdvertisementsOnlyRadio(_building.Air.RadioAt(Building.Desk(0)));
        var host = _building.HostOn(radio, OnFloor(0));
        _building.Run(5);
        while (wearable.Radio.Connection is not null && _building.Air.Elapsed.TotalSeconds < 60)
        {
            _building.Run(0.05);
        }

        var sending = host.SendAsync(wearable.Id, new EvacuateCommand(true));
        Assert.False(sending.IsCompleted);
        _building.Run(60);

        Assert.Equal(CommandOutcome.Accepted, Host.OutcomeOf(sending));
        Assert.Equal(2, radio.Connections);
        Assert.Equal([true], host.LinkChanges);
        Host.AssertUnbroken(host.Readings);
    }

    [Fact]
    public void The_link_of_a_wearer_in_distress_is_never_dropped_for_a_look()
    {
        var wearable = _building.Add(Building.From(0, eastM: -10).Stand(18).Walk(10));
        var radio = new AdvertisementsOnlyRadio(_building.Air.RadioAt(Building.Desk(0)));
        var host = _building.HostOn(radio, OnFloor(0));
        _building.Run(5);
        wearable.PressButton(seconds: 3);
        _building.Run(45);

        Assert.True(host.Latest.Conditions.HasFlag(Conditions.Distress));
        Assert.Equal(1, radio.Connections);
    }

    [Fact]
    public void A_floor_set_by_hand_stands_until_the_wearer_walks()
    {
        var wearable = _building.Add(Building.From(0).Stand(30).Walk(3).Turn(180).Walk(3));
        var host = _building.HostAt(Building.Desk(0), OnFloor(0));
        _building.Run(6);
        host.Send(wearable.Id, new AnchorCommand(Building.Site, 2));

        _building.Run(22);
        Assert.Equal(2, host.Latest.Floor);
        _building.Run(22);
        Assert.Equal(0, host.Latest.Floor);
    }

    [Fact]
    public void A_wearable_of_another_site_is_heard_without_a_floor_and_is_taken_over_only_when_close()
    {
        var wearable = _building.Add(Building.From(0, eastM: -15).Stand(15).Walk(15));
        _building.Anchor(wearable, Building.OtherSite, 3);
        _building.Run(2);
        var radio = _building.Air.RadioAt(Building.Desk(0));
        var host = _building.HostOn(radio, OnFloor(0));
        _building.Run(10);
        Assert.False(wearable.Radio.IsBondedWith(radio));
        Assert.Contains("another site", Assert.Single(host.Problems));

        _building.Run(25);
        Assert.Equal(0, host.Latest.Floor);
        Assert.DoesNotContain(host.Readings, reading => reading.Floor == 3);
    }

    [Fact]
    public void A_host_without_a_site_pairs_with_nothing()
    {
        var wearable = _building.Add(Building.From(0).Stand(1));
        var radio = _building.Air.RadioAt(Building.Desk(0));
        var host = _building.HostOn(radio);
        _building.Run(8);

        Assert.NotEmpty(host.Readings);
        Assert.False(wearable.Radio.IsBondedWith(radio));
    }

    [Fact]
    public void A_floor_that_the_site_lacks_is_refused_at_the_start()
    {
        var problem = Assert.Throws<UserException>(() => new RadioSource(RadioOn(0, true), _building.Time, OnFloor(7)));

        Assert.Equal("Drill tower has no floor 7. Its levels are 0, 1, 2, 3.", problem.Message);
    }

    private static RadioSourceOptions OnFloor(int level) => new() { Site = Building.Site, FloorLevel = level };

    private IRadio RadioOn(int level, bool measuresLinks)
    {
        var radio = _building.Air.RadioAt(Building.Desk(level));
        return measuresLinks ? radio : new AdvertisementsOnlyRadio(radio);
    }
}
