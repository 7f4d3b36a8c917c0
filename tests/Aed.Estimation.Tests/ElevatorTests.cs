using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class ElevatorTests(ITestOutputHelper output)
{
    private const double NineFloorsM = 9 * Trial.StoreyM;

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void Nine_floors_are_measured_within_one_and_a_half_percent(bool hasPressure, bool isCalibrated)
    {
        var start = hasPressure ? Walks.Start : Walks.StartWithoutBarometer;
        var sensors = isCalibrated ? SensorModel.Calibrated : SensorModel.Datasheet;

        List<Trial> trials = [.. Trial.Seeds.Select(seed => new Trial().Run(
            start.Elevator(seed % 2 == 0 ? NineFloorsM : -NineFloorsM).Finish(),
            Trial.Settings(seed) with { Sensors = sensors }))];

        double mean = 100 * trials.MeanErrorM() / NineFloorsM, worst = 100 * trials.MostErrorM() / NineFloorsM;
        output.WriteLine($"Nine floors, pressure {hasPressure}, calibrated {isCalibrated}: mean {mean:F2}%, worst {worst:F2}%");
        Assert.InRange(mean, 0, 1.5);

        // An uncalibrated accelerometer's gain is itself out by 1%, one sigma.
        Assert.InRange(worst, 0, isCalibrated ? 1.5 : 2.5);
        trials.AssertHonest();
    }

    [Theory]
    [InlineData(3.4, 1.5, 0.8)]
    [InlineData(-6.8, 0.5, 0.4)]
    [InlineData(34, 4, 1.1)]
    public void Short_slow_and_fast_rides_are_named_and_reach_their_floor(double riseM, double speedMps, double accelerationMps2)
    {
        HashSet<(Trial, Activity)> named = [];

        var trials = Trial.RunAll(
            Walks.Start.Elevator(riseM, speedMps, accelerationMps2).Finish(), Trial.Tower, trial =>
                named.Add((trial, trial.Estimate.Activity)));

        Assert.All(trials, trial => Assert.Contains((trial, riseM > 0 ? Activity.ElevatorUp : Activity.ElevatorDown), named));
        Assert.All(trials, trial => Assert.True(trial.IsOnRightFloor && trial.Estimate.IsFloorCertain));
        trials.AssertHonest();
    }

    [Fact]
    public void A_fan_that_starts_with_the_ride_does_not_spoil_it()
    {
        var trials = Trial.RunAll(Walks.Start.With(Fault.Fan(-50, 14)).Elevator(17).Finish(), Trial.Tower);

        Assert.All(trials, trial => Assert.True(trial.IsOnRightFloor));
        trials.AssertHonest();
    }

    [Fact]
    public void A_ride_whose_stop_is_missed_does_not_run_away_from_the_barometer()
    {
        var estimator = new AltitudeEstimator();
        var random = new Random(1);
        float highestM = 0;
        for (float timeS = 0; timeS < 90; timeS += 0.02f)
        {
            // The car reaches 1 m/s, and stops 10 m up without the accelerometer feeling it.
            estimator.AddMotion(0.02f, 0, 0, timeS is > 10 and < 12 ? 10.3f : 9.8f, 0, 0, 0);
            estimator.AddPressure(100_000 - (11.65f * Math.Clamp(timeS - 11, 0, 10)) + random.NextSingle());
            highestM = Math.Max(highestM, estimator.Estimate.HeightM);
        }

        Assert.InRange(highestM, 10, 17);
        Assert.Equal(10, estimator.Estimate.HeightM, tolerance: 0.5);
    }
}
