using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class DisturbanceTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Route> BadAir = new()
    {
        ["fan while standing"] = Walks.Start.Stand(2).With(Fault.Fan(-40, 20)).Stand(30),
        ["fan while crawling"] = Walks.Start.Crawl(2).With(Fault.Fan(50, 15)).Crawl(10),
        ["fan through a climb"] = Walks.Start.With(Fault.Fan(45, 40)).Walk(15).Storey(Trial.StoreyM).Walk(20),
        ["fan starting and stopping on stairs"] =
            Walks.Start.Stairs(0.68).With(Fault.Fan(60, 15)).Stairs(2.72).Landing().Storey(Trial.StoreyM),
        ["doors"] = Walks.Start.With(Fault.Door()).Walk(5).Stairs(1.7).With(Fault.Door(-40)).Stairs(1.7),
        ["limb spikes"] = Walks.Start.With(Fault.LimbSpikes(40)).Walk(15).Storey(Trial.StoreyM).Walk(15),
        ["warm-up"] = new Route().With(Fault.WarmUp()).Then(Walks.Start).Storey(Trial.StoreyM).Walk(150),
    };

    private static readonly Dictionary<string, Route> UnseenClimbs = new()
    {
        ["ramp of 1 in 12"] = Walks.Start.Ramp(Trial.StoreyM),
        ["ramp of 1 in 20"] = Walks.Start.Ramp(-Trial.StoreyM, 1.0 / 20),
        ["ladder up"] = Walks.Start.Ladder(2 * Trial.StoreyM),
        ["ladder down"] = Walks.Start.Ladder(-2 * Trial.StoreyM),
        ["escalator up"] = Walks.Start.Escalator(2 * Trial.StoreyM),
        ["escalator down"] = Walks.Start.Escalator(-Trial.StoreyM),
        ["home lift at 0.15 m/s"] = Walks.Start.Elevator(Trial.StoreyM, 0.15, 0.3),
        ["carried down"] = Walks.Start.Fall(FallKind.Slump).Lie(10).Carried(20, -2 * Trial.StoreyM).Lie(15),
        ["fall through a floor"] = Walks.Start.FallThroughFloor(Trial.StoreyM).Lie(10),
    };

    public static TheoryData<string> BadAirNames => [.. BadAir.Keys];

    public static TheoryData<string> UnseenClimbNames => [.. UnseenClimbs.Keys];

    [Theory]
    [MemberData(nameof(BadAirNames))]
    public void Bad_air_is_not_taken_for_height_and_every_rejection_ends(string name)
    {
        double rejectedS = 0, longestS = 0;

        var trials = Trial.RunAll(BadAir[name].Finish(), eachSample: trial =>
        {
            rejectedS = trial.Estimate.IsPressureRejected ? rejectedS + (1 / 74.0) : 0;
            longestS = Math.Max(longestS, rejectedS);
        });

        output.WriteLine($"{trials.Figures(name)}; longest rejection {longestS:F1} s");
        Assert.InRange(trials.MostErrorM(), 0, 1.2);
        Assert.InRange(longestS, name.StartsWith("fan", StringComparison.Ordinal) ? 1 : 0, 10);
        Assert.All(trials, trial => Assert.False(trial.Estimate.IsPressureRejected));
        trials.AssertHonest();
    }

    [Theory]
    [MemberData(nameof(UnseenClimbNames))]
    public void Height_gained_without_stairs_is_followed(string name)
    {
        var trials = Trial.RunAll(UnseenClimbs[name].Finish(), Trial.Tower);

        output.WriteLine(trials.Figures(name));
        Assert.InRange(trials.MostErrorM(), 0, 1);
        trials.AssertHonest();
    }

    [Fact]
    public void A_ramp_too_gentle_to_follow_widens_sigma()
    {
        var trials = Trial.RunAll(Walks.Start.Ramp(Trial.StoreyM, 1.0 / 50).Finish(), Trial.Tower);

        output.WriteLine(trials.Figures("ramp of 1 in 50"));
        Assert.All(trials, trial => Assert.InRange(Math.Abs(trial.ErrorM), 0, 2 * trial.Estimate.SigmaM));
        trials.AssertHonest();
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(20)]
    public void A_fan_that_builds_slowly_never_makes_a_wrong_floor_certain(int buildingS)
    {
        // The simulator's fans build in two seconds, so many small ones start in turn.
        var route = Walks.Start.Repeat(buildingS, second => second.With(Fault.Fan(45.0 / buildingS, 1000)).Walk(1.3)).Finish();

        var trials = Trial.RunAll(route, Trial.Tower);

        output.WriteLine(trials.Figures($"45 Pa building over {buildingS} s"));
        trials.AssertHonest();
    }

    [Fact]
    public void An_escalator_is_named()
    {
        HashSet<Trial> named = [];

        var trials = Trial.RunAll(Walks.Start.Escalator(-5), eachSample: trial =>
        {
            if (trial.Estimate.Activity == Activity.EscalatorDown)
            {
                named.Add(trial);
            }
        });

        Assert.Equal(trials.Count, named.Count);
    }

    [Theory]
    [InlineData("dead-barometer")]
    [InlineData("dead-imu")]
    public void One_sensor_carries_on_flagged_and_never_certain(string name)
    {
        var trials = Trial.RunAll(Scenarios.Find(name)!.Route, Trial.Tower);

        output.WriteLine(trials.Figures(name));
        Assert.All(trials, trial =>
        {
            Assert.Equal(name == "dead-imu", trial.Estimate.IsImuMissing);
            Assert.Equal(name == "dead-barometer", trial.Estimate.IsBarometerMissing);
            Assert.True(trial.IsOnRightFloor);
            Assert.False(trial.Estimate.IsFloorCertain);
        });
        trials.AssertHonest();
    }

    [Theory]
    [InlineData("DeadImu")]
    [InlineData("DeadBarometer")]
    [InlineData("StuckBarometer")]
    public void No_outage_at_any_moment_makes_a_wrong_floor_certain(string kind)
    {
        var route =
            Walks.Start.TwoStoreys(1).Walk(10).Elevator(3 * Trial.StoreyM).Walk(10).Escalator(-Trial.StoreyM).Finish().Stand(50);
        double[] durationsS = [1, 4, 15, 40];

        List<Trial> trials = [.. Enumerable.Range(1, 32).Select(seed =>
        {
            var fault = new Fault(Enum.Parse<FaultKind>(kind), durationsS[seed % durationsS.Length]);
            return new Trial(Trial.Tower) { Interruptions = [(12 + (3.1 * seed), fault)] }.Run(route, Trial.Settings(seed));
        })];

        output.WriteLine(trials.Figures($"{kind} for 1 to 40 s"));
        Assert.All(trials, trial => Assert.False(trial.Estimate.IsImuMissing || trial.Estimate.IsBarometerMissing));
        trials.AssertHonest();
    }
}
