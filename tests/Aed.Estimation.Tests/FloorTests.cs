using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class FloorTests(ITestOutputHelper output)
{
    [Fact]
    public void Twelve_hours_of_weather_give_no_wrong_floor_and_each_new_one_comes_within_two_seconds()
    {
        var floorsM = Scenarios.PaperFloorHeightsM;
        int arrivals = 0;
        double latestS = 0;
        foreach (int seed in Trial.Seeds)
        {
            // The lowest rate that the estimator takes, and no magnetometer, keep 240 hours affordable.
            var settings = Trial.Settings(seed) with { RateHz = 25 };
            double arrivedS = 0, floorM = 0;
            var trial = new Trial(floorsM)
                .Run(new Route().With(Fault.DeadMagnetometer()).Then(Scenarios.PaperTwelveHours), settings, trial =>
            {
                double heightM = trial.Truth.HeightM;
                if (Math.Abs(heightM - floorM) < 0.01)
                {
                    latestS = trial.IsOnRightFloor ? latestS : Math.Max(latestS, trial.TimeS - arrivedS);
                }
                else if (floorsM.Any(otherM => Math.Abs(otherM - heightM) < 0.01))
                {
                    arrivals++;
                    (arrivedS, floorM) = (trial.TimeS, floorsM.MinBy(otherM => Math.Abs(otherM - heightM)));
                }
            });

            Assert.Equal(0, trial.CertainButWrongS);
            Assert.True(trial.IsOnRightFloor && trial.Estimate.IsFloorCertain);
            Assert.InRange(Math.Abs(trial.ErrorM), 0, 0.3);
        }

        output.WriteLine($"12 hours: {arrivals} floors reached or passed, the floor wrong for at most {latestS:F1} s after each");
        Assert.InRange(arrivals, 20 * 36, int.MaxValue);
        Assert.InRange(latestS, 0, 2);
    }

    [Fact]
    public void A_half_landing_is_not_a_floor_however_long_the_wearer_stays()
    {
        var trials = Trial.RunAll(Walks.Start.Stairs(Trial.StoreyM / 2).Walk(12, 720).Stand(60), Trial.Tower);

        Assert.InRange(trials.MostErrorM(), 0, 0.3);
        Assert.All(trials, trial => Assert.Equal((0, false), (trial.Estimate.FloorLevel, trial.Estimate.IsFloorCertain)));
    }

    [Theory]
    [InlineData(2.4f, 0.5f, false)]
    [InlineData(2.9f, 0.5f, false)]
    [InlineData(2.9f, 0.2f, true)]
    public void A_floor_is_not_certain_while_the_half_landing_is_within_three_sigma(float heightM, float sigmaM, bool isCertain)
    {
        var floors = new FloorTracker();
        floors.SetFloors([0, 1], [0, 3.2f], 2);
        floors.Anchor(0, 0);

        floors.Update(heightM, sigmaM);

        Assert.Equal((1, isCertain), (floors.Level, floors.IsCertain));
    }

    [Fact]
    public void Basements_mezzanines_and_unequal_storeys_are_told_apart()
    {
        double[] floorsM = [-2.9, 0, 2.4, 5.1, 8.3];
        var route = Walks.Start;
        foreach (double riseM in new[] { -2.9, 2.9, 2.4, 2.7, 3.2, -5.9 })
        {
            route = route.Storey(riseM).Walk(8).Mark("floor").Stand(1).Mark("");
        }

        var trials = Trial.RunAll(route, floorsM, trial => Assert.True(
            trial.Truth.Mark != "floor"
                || (trial.IsOnRightFloor && trial.Estimate.IsFloorCertain && Math.Abs(trial.ErrorM) < 0.15)));

        trials.AssertHonest();
    }

    [Fact]
    public void A_remembered_floor_is_tracked_but_not_certain_until_an_anchor()
    {
        var trial = new Trial(Trial.Tower);
        Assert.True(trial.Estimator.Resume(0));

        trial.Run(Walks.Start.Storey(Trial.StoreyM).Finish(), Trial.Settings(1), trial =>
            Assert.False(trial.Estimate.IsFloorCertain));

        Assert.Equal(1, trial.Estimate.FloorLevel);
        Assert.True(trial.Estimator.Anchor(2));
        Assert.Equal((2, true), (trial.Estimate.FloorLevel, trial.Estimate.IsFloorCertain));
    }

    [Fact]
    public void An_anchor_ends_doubt_and_corrects_the_height()
    {
        var trial = new Trial(Trial.Tower).Run(Walks.Start.Ramp(Trial.StoreyM, 1.0 / 50).Finish(), Trial.Settings(1));
        Assert.False(trial.Estimate.IsFloorCertain);

        Assert.False(trial.Estimator.Anchor(99));
        Assert.True(trial.Estimator.Anchor(1));

        Assert.True(trial.IsOnRightFloor && trial.Estimate.IsFloorCertain);
        Assert.Equal(0, trial.ErrorM, tolerance: 0.01);
    }

    [Fact]
    public void An_anchor_heard_from_the_stairs_does_not_move_the_height()
    {
        var route = Walks.Start.Stairs(1.36).Mark("heard").Stairs(0.68).Mark("").Stairs(1.36).Finish();

        var trials = Trial.RunAll(
            route, Trial.Tower, trial => Assert.True(trial.Truth.Mark != "heard" || trial.Estimator.Anchor(1)));

        Assert.All(trials, trial => Assert.InRange(trial.WorstErrorM, 0, 0.8));
    }

    [Fact]
    public void Zeroing_keeps_the_floor()
    {
        var route = Walks.Start.Storey(Trial.StoreyM).Walk(10).Mark("zero").Stand(1).Mark("").Storey(Trial.StoreyM).Finish();

        var trial = new Trial(Trial.Tower).Run(route, Trial.Settings(1), trial =>
        {
            if (trial.Truth.Mark == "zero")
            {
                trial.Estimator.Zero();
            }
        });

        Assert.Equal((2, true), (trial.Estimate.FloorLevel, trial.Estimate.IsFloorCertain));
        Assert.Equal(Trial.StoreyM, trial.Estimate.HeightM, tolerance: 0.15);
    }
}
