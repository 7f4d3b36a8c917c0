using Aed.Carried.Sensing;
using Aed.Carried.Song;
using Aed.Firmware.Estimation;

namespace Aed.Carried.Tests;

public class SongMethodTests
{
    private static PhoneWalk Start() => new PhoneWalk().Stand(3).Walk(12);

    [Theory]
    [InlineData(3.5, 1.2, 0.8)]
    [InlineData(-5.6, 0.4, 0.2)]
    [InlineData(90, 2.5, 1)]
    public void An_elevator_ride_is_measured_by_the_accelerometer_alone(double riseM, double speedMps, double accelerationMps2)
    {
        PhoneWalk walk = Start().Stand(8).Elevator(riseM, speedMps, accelerationMps2).Stand(5);

        Assert.Equal(riseM, Tracked.Of(walk, "elevator", Without.Gyroscope).End.HeightM, 0.03 * Math.Abs(riseM));
    }

    [Fact]
    public void A_cars_slow_levelling_counts_towards_its_ride()
    {
        var elevator = new ElevatorModule();
        foreach (var (speedMps, durationS) in new[] { (0, 4), (1, 4), (0.06, 1.5), (0, 1.5) })
        {
            for (double timeS = 0; timeS < durationS; timeS += Moment.DurationS)
            {
                elevator.Add(new Motion { SpeedMps = speedMps });
            }
        }

        Assert.Equal(4.09, elevator.RiseM(rideS: 4, sinceS: 3).Value, 0.001);
    }

    [Theory]
    [InlineData(1.7, 6)]
    [InlineData(-1.7, 2)]
    public void Two_landings_make_a_floor_in_either_direction(double flightM, int floor)
    {
        PhoneWalk walk = Start().Stairs(4, flightM).Walk(15);

        Assert.Equal(floor, Tracked.Of(walk, "landings", site: Tracked.Tower(), floor: 4).End.FloorLevel);
    }

    [Fact]
    public void The_site_says_how_many_landings_lie_between_its_floors()
    {
        PhoneWalk walk = Start().Stairs(6, 1.5, Math.PI / 2).Walk(15);

        Assert.Equal(9, Tracked.Of(walk, "landings", site: Tracked.Tower(4.5, landings: 2)).End.HeightM, 0.01);
    }

    [Fact]
    public void A_dip_without_a_turn_is_not_a_landing()
    {
        PhoneWalk walk = Start().Stairs(2, 1.7, turnRad: 0).Walk(15);

        Assert.Equal(0, Tracked.Of(walk, "landings").End.HeightM);
    }

    [Fact]
    public void Where_the_site_gives_no_landings_the_flights_are_measured_instead()
    {
        PhoneWalk walk = Start().Flight(3.4).Walk(15);

        Assert.Equal(1, Tracked.Of(walk, "song", site: Tracked.Tower()).End.FloorLevel);
        Assert.Equal(0, Tracked.Of(walk, "song", site: Tracked.Tower(landings: 1)).End.FloorLevel);
    }

    [Fact]
    public void A_missed_landing_is_rounded_up_on_leaving_the_stairs()
    {
        PhoneWalk walk = Start().Stairs(3, 1.7).Flight(1.7).Walk(4);

        Assert.Equal(5.1, Tracked.Of(walk, "landings", site: Tracked.Tower()).End.HeightM, 0.01);
        Assert.Equal(6.8, Tracked.Of(walk.Walk(10), "landings", site: Tracked.Tower()).End.HeightM, 0.01);
    }

    [Fact]
    public void The_activity_manager_hands_each_journey_to_its_module()
    {
        PhoneWalk walk = Start().Stairs(2, 1.75).Walk(15).Escalator(5).Walk(12).Stand(6).Elevator(20).Stand(5);

        Estimate elevatorOnly = Tracked.Of(walk, "elevator").End;

        Assert.Equal(28.5, Tracked.Of(walk, "song").End.HeightM, 0.6);
        Assert.Equal(3.5, Tracked.Of(walk, "landings").End.HeightM, 0.01);
        Assert.Equal(20, elevatorOnly.HeightM, 0.4);
        Assert.True(elevatorOnly.SigmaM > 8.5 / 2, "Journeys that go unmeasured must show in the sigma.");
    }

    [Fact]
    public void Pressure_is_never_read()
    {
        PhoneWalk walk = Start().Escalator(5).Walk(5).AirChange(-50, 20);

        Assert.Equal(Tracked.Of(walk, "song", Without.Pressure).End.HeightM, Tracked.Of(walk, "song").End.HeightM);
    }
}
