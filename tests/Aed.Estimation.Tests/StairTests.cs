using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class StairTests(ITestOutputHelper output)
{
    [Fact]
    public void The_papers_route_is_climbed_within_one_percent()
    {
        double topM = Scenarios.PaperFloorHeightsM[^1];
        List<double> Errors(Func<int, SimulationSettings> settings) => [.. Enumerable.Range(1, 60).Select(seed =>
        {
            double? errorM = null;
            new Trial().Run(Scenarios.PaperFloors, settings(seed), trial =>
                errorM ??= trial.Truth.Mark == Scenarios.TopMark ? trial.ErrorM : null);
            return 100 * Math.Abs(errorM!.Value) / topM;
        })];

        var usual = Errors(seed => new SimulationSettings(seed));
        var varied = Errors(Trial.Settings);

        output.WriteLine($"11.23 m at 20 °C: mean {usual.Average():F2}%, worst {usual.Max():F2}%");
        output.WriteLine($"11.23 m at 16 to 24 °C: mean {varied.Average():F2}%, worst {varied.Max():F2}%");
        Assert.InRange(usual.Average(), 0, 1);
        Assert.InRange(varied.Average(), 0, 1.5);
    }

    [Theory]
    [InlineData("Alternating")]
    [InlineData("StepTo")]
    [InlineData("TwoAtATime")]
    [InlineData("Running")]
    public void Every_stair_gait_is_measured_with_and_without_pressure(string name)
    {
        var gait = Enum.Parse<StairGait>(name);
        foreach (int direction in new[] { 1, -1 })
        {
            var aided = Trial.RunAll(Walks.Start.TwoStoreys(direction, gait).Finish());
            var unaided = Trial.RunAll(Walks.StartWithoutBarometer.TwoStoreys(direction, gait).Finish());

            output.WriteLine(aided.Figures($"{name} {direction * 6.8} m"));
            output.WriteLine(unaided.Figures($"{name} {direction * 6.8} m, no barometer"));
            Assert.InRange(aided.MostErrorM(), 0, 0.5);
            Assert.InRange(unaided.MeanErrorM(), 0, 0.6);
            Assert.All(unaided, trial => Assert.True(trial.Estimate.IsBarometerMissing));
            aided.AssertHonest();
        }
    }

    [Theory]
    [InlineData(25, 157)]
    [InlineData(50, 19.6)]
    [InlineData(74, 19.6)]
    [InlineData(400, 157)]
    public void Strides_are_found_and_classed_at_any_rate_and_with_clipping(double rateHz, double rangeMps2)
    {
        var route = Walks.Start.Stairs(2.72).Walk(8).Stairs(-2.72).Walk(5).Stand(1);
        int right = 0, strides = 0;
        foreach (int seed in Trial.Seeds)
        {
            var sensors = SensorModel.Datasheet with { AccelerometerRangeMps2 = rangeMps2 };
            var settings = new SimulationSettings(seed, rateHz) { Sensors = sensors };
            int seen = 0;
            var trial = new Trial().Run(route, settings, trial =>
            {
                if (trial.Estimate.Strides > seen)
                {
                    seen++;
                    right += trial.Estimate.Activity == ActivityOf(trial.Truth.LastStride.Motion) ? 1 : 0;
                }
            });

            strides += seen;
            Assert.InRange(trial.Estimate.Steps - trial.Truth.Steps, -2, 2);
        }

        output.WriteLine($"{rateHz} Hz, ±{rangeMps2} m/s²: {100.0 * right / strides:F1}% of {strides} strides classed right");
        Assert.InRange((double)right / strides, 0.96, 1);
    }

    [Fact]
    public void Running_shuffling_crawling_and_resting_gain_no_height()
    {
        var route =
            Walks.Start.Run(40).Shuffle(8).Crawl(5).Walk(3).Sit(20).Walk(3).Lie(30, onBed: true).Walk(3).Fall().Lie(10).Finish();

        var trials = Trial.RunAll(route, Trial.Tower);

        Assert.All(trials, trial => Assert.InRange(trial.WorstErrorM, 0, 0.7));
        Assert.All(trials, trial => Assert.True(trial.IsOnRightFloor && trial.Estimate.IsFloorCertain));
    }

    private static Activity ActivityOf(Motion motion) =>
        motion switch { Motion.StairsUp => Activity.StairsUp, Motion.StairsDown => Activity.StairsDown, _ => Activity.Level };
}
