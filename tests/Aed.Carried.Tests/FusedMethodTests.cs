using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Carried.Tests;

public class FusedMethodTests
{
    private static PhoneWalk Start() => new PhoneWalk().Stand(3).Walk(12);

    [Theory]
    [InlineData(Without.Nothing, 0.3)]
    [InlineData(Without.Gyroscope, 0.3)]
    [InlineData(Without.Pressure, 0.6)]
    [InlineData(Without.Motion, 0.6)]
    public void Stairs_an_escalator_and_an_elevator_add_up_with_any_sensors(Without without, double toleranceM)
    {
        PhoneWalk walk = Start().Stairs(2, 1.7).Walk(10).Escalator(6.8).Walk(12).Stand(6).Elevator(-17).Stand(3).Walk(10);

        Estimate end = Tracked.Of(walk, without: without).End;
        Estimate inTower = Tracked.Of(walk, without: without, site: Tracked.Tower(), floor: 4).End;

        Assert.Equal(-6.8, end.HeightM, toleranceM);
        Assert.InRange(end.SigmaM, Math.Abs(end.HeightM + 6.8) / 2, 2);
        Assert.False(end.HasFloor);
        Assert.Equal(2, inTower.FloorLevel);
        Assert.Equal(-6.8, inTower.HeightM, 0.01);
    }

    [Theory]
    [InlineData(Without.Nothing)]
    [InlineData(Without.Pressure)]
    public void Each_way_of_climbing_is_named(Without without)
    {
        Activity[] Climbs(PhoneWalk walk) => Tracked.Of(walk.Walk(8), without: without).Climbs;

        Assert.Equal([Activity.StairsUp], Climbs(Start().Stairs(2, 1.7)));
        Assert.Equal([Activity.StairsDown], Climbs(Start().Stairs(2, -1.7)));
        Assert.Equal([Activity.EscalatorUp], Climbs(Start().Escalator(5)));
        Assert.Equal([Activity.EscalatorDown], Climbs(Start().Escalator(-5)));
        Assert.Equal([Activity.ElevatorUp], Climbs(Start().Stand(6).Elevator(9).Stand(3)));
        Assert.Equal([Activity.ElevatorDown], Climbs(Start().Stand(6).Elevator(-6, 0.4, 0.2).Stand(3)));
    }

    [Fact]
    public void Weather_is_not_height()
    {
        PhoneWalk walk = Start().AirChange(-60, 300);

        Assert.Equal(0, Tracked.Of(walk).End.HeightM);
        Assert.Equal(5.2, Tracked.Of(walk, "barometer").End.HeightM, 0.3);
    }

    [Theory]
    [InlineData(45, 0.5)]
    [InlineData(-25, 1)]
    [InlineData(60, 3)]
    public void A_fan_is_not_height_and_stairs_beside_it_still_are(double fanPa, double spinUpS)
    {
        PhoneWalk walk = Start().AirChange(fanPa, spinUpS).Walk(15).Stairs(2, 1.7).Walk(15);

        var tracked = Tracked.Of(walk);

        Assert.Equal(3.4, tracked.End.HeightM, 0.5);
        Assert.True(tracked.WasPressureRejected);
    }

    [Fact]
    public void Pressure_rounded_to_a_tenth_of_a_hectopascal_is_not_taken_for_gusts()
    {
        IEnumerable<Sample> rounded = Start().Stairs(4, 1.7).Walk(20).Samples
            .Select(sample => sample with { PressurePa = sample.PressurePa is { } pa ? 10 * Math.Round(pa / 10) : null });

        var tracked = Tracked.Of(rounded, new CarriedTracker("fused", null, null));

        Assert.Equal(6.8, tracked.End.HeightM, 0.5);
        Assert.False(tracked.WasPressureRejected);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(-0.8)]
    public void A_knock_that_spoils_an_elevators_speed_does_not_overrule_the_barometer(float knockMps)
    {
        IEnumerable<Sample> knocked = Start().Stand(6).Elevator(10.2).Stand(8).Walk(10).Samples.Select(sample =>
            sample.TimeS is >= 22 and < 22.5 && sample.AccelerationMps2 is { } force
                ? sample with { AccelerationMps2 = force * (1 + 2 * knockMps / force.Length()) }
                : sample);

        Assert.Equal(10.2, Tracked.Of(knocked, new CarriedTracker("fused", null, null)).End.HeightM, 1.0);
    }

    [Fact]
    public void A_pulse_of_pressure_that_ebbs_at_a_climbers_pace_leaves_no_height()
    {
        PhoneWalk walk = Start().AirChange(25, 0.5).AirChange(-25, 5).Walk(20);

        Assert.Equal(0, Tracked.Of(walk).End.HeightM, 0.3);
    }

    [Fact]
    public void An_escalator_ends_on_a_floor_even_if_the_site_is_a_metre_out()
    {
        Estimate end = Tracked.Of(Start().Escalator(3.4).Walk(4), site: Tracked.Tower(4.4)).End;

        Assert.Equal(4.4, end.HeightM, 0.01);
    }

    [Fact]
    public void A_climb_that_the_accelerometer_misses_is_taken_from_the_barometer()
    {
        PhoneWalk walk = Start().AirChange(-11.6 * 4, 20).Walk(10);

        Assert.Equal(4, Tracked.Of(walk).End.HeightM, 0.5);
    }

    [Fact]
    public void On_a_half_landing_the_floor_is_not_certain()
    {
        PhoneWalk walk = Start().Flight(1.7).Stand(60);

        Estimate onLanding = Tracked.Of(walk, site: Tracked.Tower()).End;
        Estimate upstairs = Tracked.Of(walk.Walk(3).Flight(1.7).Walk(8), site: Tracked.Tower()).End;

        Assert.Equal(1.7, onLanding.HeightM, 0.3);
        Assert.False(onLanding.IsFloorCertain);
        Assert.Equal((1, true), (upstairs.FloorLevel, upstairs.IsFloorCertain));
    }

    [Fact]
    public void Coming_back_to_a_level_takes_out_the_error_without_a_site()
    {
        PhoneWalk walk = Start().Stairs(4, 1.7).Walk(10).Stand(6).Elevator(-6.4).Stand(3).Walk(10);

        Assert.Equal(0, Tracked.Of(walk).End.HeightM);
    }

    [Fact]
    public void A_climb_during_a_gap_is_found_from_pressure_or_else_admitted()
    {
        PhoneWalk walk = Start().Gap(60, 6.8).Walk(15);

        Estimate blind = Tracked.Of(walk, without: Without.Pressure, site: Tracked.Tower()).End;

        Assert.Equal(2, Tracked.Of(walk, site: Tracked.Tower()).End.FloorLevel);
        Assert.False(blind.IsFloorCertain);
        Assert.True(blind.SigmaM > 3.4);
    }

    [Fact]
    public void With_an_accelerometer_alone_stairs_are_unseen_and_the_floor_becomes_uncertain()
    {
        PhoneWalk walk = Start().Stairs(2, 1.7).Walk(10);

        Estimate end = Tracked.Of(walk, without: Without.Pressure | Without.Gyroscope, site: Tracked.Tower()).End;

        Assert.False(end.IsFloorCertain);
        Assert.True(end.IsBarometerMissing);
    }

    [Fact]
    public void A_recording_that_starts_in_a_moving_elevator_recovers()
    {
        PhoneWalk walk = new PhoneWalk().Elevator(20).Stand(4).Walk(40);
        IEnumerable<Sample> samples = walk.Samples
            .Where(sample => sample.TimeS > 6)
            .Select(sample => Tracked.Strip(sample, Without.Pressure));

        Estimate end = Tracked.Of(samples, new CarriedTracker("fused", null, null)).End;

        Assert.Equal(Activity.Level, end.Activity);
        Assert.InRange(end.HeightM, -1, 14);
    }
}
