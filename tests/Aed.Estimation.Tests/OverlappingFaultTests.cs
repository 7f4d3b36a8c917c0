using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class OverlappingFaultTests(ITestOutputHelper output)
{
    /// <summary>Half-way up an escalator, the floor below can still be certain for one more pressure reading.</summary>
    private const double OneReadingS = 1.5;

    [Fact]
    public void Faults_that_overlap_hardly_ever_leave_a_wrong_floor_certain()
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("AED_TROUBLED_WALKS"), out int asked) ? asked : 120;

        var results = Enumerable.Range(1, count).Select(seed => new TroubledWalk(seed))
            .Select(walk => (Walk: walk, Trial: walk.Run()))
            .Select(run => (run.Walk, run.Trial.IsOnRightFloor, run.Trial.CertainButWrongS)).ToList();

        output.WriteLine($"{results.Count(result => result.IsOnRightFloor)} of {count} walks end on the right floor");
        foreach (var result in results.Where(result => result.CertainButWrongS > 0))
        {
            output.WriteLine($"Wrong and certain for {result.CertainButWrongS:F1} s: {result.Walk}");
        }

        Assert.InRange(results.Count(result => result.CertainButWrongS > OneReadingS), 0, count / 500);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_fan_that_comes_and_goes_leaves_a_motionless_wearers_floor_certain(bool isLying)
    {
        var start = Walks.Start.With(Fault.Fan(45, 60));
        var route = isLying ? start.Fall().Lie(100) : start.Stand(100);

        var trials = Trial.RunAll(route, Trial.Tower);

        output.WriteLine(trials.Figures($"fan, lying {isLying}"));
        Assert.All(trials, trial => Assert.True(trial.IsOnRightFloor));
        Assert.InRange(trials.Count(trial => trial.Estimate.IsFloorCertain), 19, 20);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(14)]
    public void A_fan_that_builds_at_an_escalators_pace_as_the_wearer_stops_is_not_certain(int buildingS)
    {
        var route = Walks.Start.Repeat(buildingS, second => second.With(Fault.Fan(40.0 / buildingS, 1000)).Stand(1)).Stand(40);

        var trials = Trial.RunAll(route, Trial.Tower);

        Assert.All(trials, trial => Assert.False(trial.Estimate.IsFloorCertain && !trial.IsOnRightFloor));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.12)]
    [InlineData(0.2)]
    public void Samples_lost_all_through_a_ride_do_not_leave_a_wrong_floor_certain(double lostS)
    {
        var route = Walks.Start.Elevator(3 * Trial.StoreyM).Walk(20).Stand(40);

        var trials = Trial.Seeds.Select(seed => new Trial(Trial.Tower)
        {
            Interruptions = [.. Enumerable.Range(0, 50).Select(gap => (10 + (0.7 * gap), Fault.DeadImu(lostS)))],
        }.Run(route, Trial.Settings(seed)));

        Assert.All(trials, trial => Assert.Equal(0, trial.CertainButWrongS));
    }

    [Fact]
    public void A_ride_that_pressure_disputes_is_in_doubt_until_the_fan_stops()
    {
        var route = Walks.Start.Elevator(5 * Trial.StoreyM).Walk(15).Mark("fan").Stand(1).Mark("").Walk(80);

        var trials = Trial.Seeds.Select(seed => new Trial(Trial.Tower) { Interruptions = [(24, Fault.Fan(40, 50))] }
            .Run(route, Trial.Settings(seed), trial => Assert.False(trial.Truth.Mark == "fan" && trial.Estimate.IsFloorCertain)));

        Assert.All(trials, trial => Assert.True(trial.IsOnRightFloor && trial.Estimate.IsFloorCertain));
    }

    [Fact]
    public void After_a_long_outage_the_floor_is_not_certain_until_an_anchor()
    {
        var trial = new Trial(Trial.Tower).Run(Walks.Start.With(Fault.DeadBarometer(15)).Walk(60), Trial.Settings(1));
        Assert.Equal((0, false), (trial.Estimate.FloorLevel, trial.Estimate.IsFloorCertain));

        trial.Estimator.Anchor(0);

        Assert.True(trial.Estimate.IsFloorCertain);
    }
}
