using Aed.Firmware.Estimation;
using Aed.Replay;
using Aed.Simulation.Body;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Simulation.Tests;

/// <summary>Through the whole estimator, whose steps teach the monitor the shank's axis.</summary>
public class WellbeingTests(ITestOutputHelper output)
{
    private const int Wearers = 20;

    private static readonly Route Walking = new Route().Stand(2).Walk(12);

    private static readonly Dictionary<string, Route> Endings = new()
    {
        ["forward"] = Walking.Fall(FallKind.Forward).Lie(6),
        ["backward"] = Walking.Fall(FallKind.Backward).Lie(6),
        ["sideways from standing"] = Walking.Stand(3).Fall(FallKind.Sideways).Lie(6),
        ["from a shuffle"] = new Route().Stand(2).Shuffle(4).Fall().Lie(6),
        ["through a floor"] = Walking.FallThroughFloor(3).Lie(6),
        ["slump"] = Walking.Fall(FallKind.Slump).Lie(6),
        ["slump from a chair"] = Walking.Sit(5).Fall(FallKind.Slump).Lie(6),
        ["to bed"] = Walking.Lie(6, onBed: true),
        ["legs dropped on the bed"] = Walking.Sit(5).Then(DropLegsOnBed).Lie(6),
        ["gently to the floor"] = Walking.Lie(6),
        ["crawling"] = Walking.Crawl(6).Hold(6),
        ["sitting"] = Walking.Sit(6),
        ["running downstairs"] = Walking.Run(15).Stairs(-2, gait: StairGait.Running).Stand(6),
        ["up again"] = Walking.Fall().Lie(6).Walk(10),
    };

    [Theory]
    [InlineData("forward", true, true)]
    [InlineData("backward", true, true)]
    [InlineData("sideways from standing", true, true)]
    [InlineData("from a shuffle", true, true)]
    [InlineData("through a floor", true, true)]
    [InlineData("slump", true, true)]
    [InlineData("slump from a chair", true, true)]
    [InlineData("to bed", false, true)]
    [InlineData("legs dropped on the bed", false, true)]
    [InlineData("gently to the floor", false, true)]
    [InlineData("crawling", false, true)]
    [InlineData("sitting", false, false)]
    [InlineData("running downstairs", false, false)]
    [InlineData("up again", false, false)]
    public void Falls_and_posture_are_told_at_any_strap_angle(string ending, bool hasFallen, bool isLying) =>
        Assert.All(Enumerable.Range(1, Wearers), seed =>
        {
            var estimate = Follow(Endings[ending], seed).Last();
            Assert.Equal((hasFallen, isLying), (estimate.HasFallen, estimate.IsLying));
        });

    [Fact]
    public void A_strap_put_back_at_a_new_angle_is_learned_again()
    {
        var tracker = new CalfTracker();
        double startS = 0;
        foreach (var (route, tiltDeg) in new[] { (Walking, 0), (Walking.Walk(20).Stand(5), 90) })
        {
            var run = Simulator.Run(route, new SimulationSettings { Wearer = new Wearer { StrapTiltDeg = tiltDeg } }).ToList();
            run.ForEach(step => tracker.Add(step.Sample with { TimeS = startS + step.Sample.TimeS }));
            startS += run.Count / 74.0;
        }

        Assert.True(tracker.Estimate is { IsLying: false, HasFallen: false });
    }

    [SkippableFact]
    public void No_real_recording_holds_a_fall_or_a_desk()
    {
        double totalS = 0, lyingS = 0;
        foreach (var (path, samples) in RealRecordings.In("calf-terrain", "calf-level", "unscored/knee-elevator"))
        {
            var tracker = new CalfTracker();
            double durationS = samples[^1].TimeS - samples[0].TimeS;
            totalS += durationS;
            foreach (var sample in samples)
            {
                // These have no barometer. One that always says "sinking" is the worst case for false slumps.
                tracker.Add(sample with { PressurePa = 100_000 + (0.5 * (sample.TimeS - samples[0].TimeS)) });
                lyingS += tracker.Estimate.IsLying ? durationS / samples.Count : 0;
                Assert.False(tracker.Estimate.HasFallen || tracker.Estimate.IsOffBody, path);
            }
        }

        output.WriteLine($"{totalS / 3600:F1} h, of which {lyingS:F0} s read as lying");
        Assert.InRange(lyingS / totalS, 0, 0.005);
    }

    [Fact]
    public void Motionless_time_runs_through_quiet_standing_and_ends_with_a_step()
    {
        Assert.InRange(Follow(Walking.Stand(40), 1).Last().MotionlessS, 39, 41);
        Assert.InRange(Follow(Walking.Stand(40).Shuffle(1), 1).Last().MotionlessS, 0, 1);
        Assert.InRange(Follow(Walking.Crawl(10), 1).Skip(300).Max(estimate => estimate.MotionlessS), 0, 2);
    }

    [Fact]
    public void A_desk_is_told_from_a_breathing_leg_and_only_after_two_minutes()
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            Assert.InRange(Follow(Walking.OnDesk(200), seed).First(estimate => estimate.IsOffBody).MotionlessS, 120, 200);
            Assert.DoesNotContain(Follow(Walking.Lie(400), seed), estimate => estimate.IsOffBody);
        }

        Assert.False(Follow(Walking.OnDesk(200).Stand(0.5), 1).Last().IsOffBody);
    }

    [Fact]
    public void After_a_fall_even_perfect_stillness_is_not_a_desk()
    {
        var tracker = new CalfTracker();
        var run = Simulator.Run(Endings["forward"], 1).ToList();
        run.ForEach(step => tracker.Add(step.Sample));
        for (int i = 1; i < 300 * 74; i++)
        {
            tracker.Add(run[^1].Sample with { TimeS = run[^1].Sample.TimeS + (i / 74.0) });
        }

        Assert.True(tracker.Estimate is { HasFallen: true, IsOffBody: false, MotionlessS: > 300 });
    }

    /// <summary>Swung up briskly, and let fall the last few centimetres onto the mattress.</summary>
    private static IEnumerable<Move> DropLegsOnBed(Walker walker)
    {
        walker.Posture = Motion.Lying;
        var raised = walker.Pose with { Tilt = new Tilt(86, 0, walker.Random.Between(-40, 40)), LiftM = 0.54 };
        return
        [
            new ShiftMove(Motion.ChangingPosture, walker.Random.Between(1.2, 2), walker.Pose, raised, fumblingDeg: 3),
            new FallMove(raised, raised with { LiftM = 0.5 }, fallingS: 0.2, stoppingS: 0.1),
        ];
    }

    /// <summary>The one live estimate, after each sample.</summary>
    private static IEnumerable<Estimate> Follow(Route route, int seed)
    {
        var tracker = new CalfTracker();
        foreach (var (sample, _) in Simulator.Run(route, seed))
        {
            tracker.Add(sample);
            yield return tracker.Estimate;
        }
    }
}
