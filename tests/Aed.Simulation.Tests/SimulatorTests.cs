using System.Numerics;
using Aed.Simulation.Routes;

namespace Aed.Simulation.Tests;

public class SimulatorTests
{
    private static readonly SimulationSettings Perfect =
        new() { Sensors = SensorModel.Ideal, Surroundings = Surroundings.Undisturbed };

    public static TheoryData<string> ShortScenarios => [.. Scenarios.All.Select(s => s.Name).Except(["paper-12-hours", "rests"])];

    [Fact]
    public void It_shares_no_code_with_the_firmware() =>
        Assert.DoesNotContain(typeof(Simulator).Assembly.GetReferencedAssemblies(), name => name.Name == "Aed.Firmware");

    [Fact]
    public void A_seed_names_one_recording()
    {
        Assert.Equal(Simulator.Run(Scenarios.PaperPlatform, 5), Simulator.Run(Scenarios.PaperPlatform, 5));
        Assert.NotEqual(Simulator.Run(Scenarios.PaperPlatform, 5).First(), Simulator.Run(Scenarios.PaperPlatform, 6).First());
    }

    [Theory]
    [InlineData(74, 0.05)]
    [InlineData(400, 0.02)]
    public void Perfect_readings_integrate_back_to_the_true_height(double rateHz, double toleranceM)
    {
        // The desk is the one place where the device is at rest, so that the accelerometer shows which way is up.
        var run = Simulator.Run(new Route().OnDesk(1).Walk(2, turnDeg: 90).Stairs(0.68), Perfect with { RateHz = rateHz })
            .ToList();
        run = run[run.FindLastIndex(step => step.Truth.Motion == Motion.OnDesk)..];
        var up = Vector3.Normalize(run[0].Sample.AccelerationMps2!.Value);
        double velocityMps = 0, heightM = run[0].Truth.SensorHeightM;
        foreach (var (sample, _) in run[..^1])
        {
            var rate = sample.AngularRateRadps!.Value;
            var halfTurn =
                Quaternion.CreateFromAxisAngle(rate / Math.Max(rate.Length(), 1e-12f), (float)(-rate.Length() / rateHz / 2));
            up = Vector3.Transform(up, halfTurn);
            velocityMps += (Vector3.Dot(sample.AccelerationMps2!.Value, Vector3.Normalize(up)) - 9.80665) / rateHz;
            heightM += velocityMps / rateHz;
            up = Vector3.Transform(up, halfTurn);
        }

        Assert.Equal(run[^1].Truth.SensorHeightM, heightM, toleranceM);
    }

    [Theory]
    [MemberData(nameof(ShortScenarios))]
    public void No_scenario_jumps_between_segments(string name)
    {
        // Heel strikes are off, as a jump would hide among them.
        var settings = Perfect with { RateHz = 100, Wearer = new Wearer { ImpactScale = 0 } };
        bool isViolent = name is "fall" or "fall-through-floor" or "level" or "running-stairs";
        foreach (var (sample, _) in Simulator.Run(Scenarios.Find(name)!.Route, settings))
        {
            Assert.InRange(sample.AccelerationMps2?.Length() ?? 0, 0, isViolent ? 130 : 35);
            Assert.InRange(sample.AngularRateRadps?.Length() ?? 0, 0, isViolent ? 17 : 10);
        }
    }

    [Fact]
    public void Every_wearer_meets_the_scripted_places_and_heights()
    {
        var route = new Route(xM: 1, yM: 2, heightM: 10)
            .WalkTo(-4, 9).Stairs(2.9, 0.145).Ramp(-0.5).Ladder(2).WalkTo(3, 3).Face(90);
        for (int seed = 1; seed <= 5; seed++)
        {
            var truth = Simulator.Run(route, seed).Last().Truth;
            Assert.Equal(3, truth.XM, 1e-6);
            Assert.Equal(3, truth.YM, 1e-6);
            Assert.Equal(14.4, truth.HeightM, 1e-6);
            Assert.Equal(1, Math.Sin(truth.HeadingRad), 1e-6);
        }
    }

    [Theory]
    [InlineData(nameof(StairGait.Alternating), 10)]
    [InlineData(nameof(StairGait.StepTo), 20)]
    [InlineData(nameof(StairGait.TwoAtATime), 5)]
    public void The_gait_sets_the_strides_on_twenty_risers(string gait, int strides)
    {
        var truth = Simulator.Run(new Route().Stairs(2.9, 0.145, Enum.Parse<StairGait>(gait)), 1).Last().Truth;
        Assert.Equal((strides, 2 * strides), (truth.Strides, truth.Steps));
        Assert.Equal(2.9 / strides, truth.LastStride.RiseM, 1e-6);
    }

    [Fact]
    public void The_shank_keeps_turning_through_stance()
    {
        var stanceRadps = Simulator.Run(new Route().Walk(30), Perfect).Skip(74).SkipLast(74)
            .Where(step => step.Truth.IsInStance).Select(step => step.Sample.AngularRateRadps!.Value.Length());
        Assert.InRange(stanceRadps.Order().ElementAt(stanceRadps.Count() / 10), 0.6, 1.3);
    }

    [Fact]
    public void A_metre_of_air_weighs_about_twelve_pascals()
    {
        var run = Simulator.Run(new Route().Elevator(10), Perfect).ToList();
        Assert.Equal(117.4, run[0].Sample.PressurePa!.Value - run[^1].Sample.PressurePa!.Value, 0.3);
    }

    [Fact]
    public void An_elevator_keeps_to_its_acceleration()
    {
        var sizes = Simulator.Run(new Route().Elevator(30, accelerationMps2: 0.8), Perfect)
            .Select(step => step.Sample.AccelerationMps2!.Value.Length());
        Assert.Equal(9.81 + 0.8, sizes.Max(), 0.1);
        Assert.Equal(9.81 - 0.8, sizes.Min(), 0.1);
    }

    [Fact]
    public void A_drop_through_a_floor_is_weightless()
    {
        int weightless = Simulator.Run(new Route().Stand(1).FallThroughFloor(3.4), Perfect)
            .Count(step => step.Sample.AccelerationMps2!.Value.Length() < 1);
        Assert.InRange(weightless / 74.0, 0.7, 0.85);
    }

    [Fact]
    public void On_a_desk_the_noise_is_the_datasheets()
    {
        var samples = Simulator.Run(new Route().OnDesk(60), new SimulationSettings { Surroundings = Surroundings.Undisturbed })
            .Where(step => step.Truth.Motion == Motion.OnDesk).Skip(74).Select(step => step.Sample).ToList();
        double rootHz = Math.Sqrt(37);
        Assert.Equal(300e-6 * 9.81 * rootHz, Deviation(samples.Select(s => (double)s.AccelerationMps2!.Value.X)), 0.002);
        Assert.Equal(
            double.DegreesToRadians(0.01) * rootHz, Deviation(samples.Select(s => (double)s.AngularRateRadps!.Value.Y)), 0.0002);
        Assert.Equal(0.77, Deviation(samples.Select(s => s.PressurePa!.Value)), 0.08);
    }

    [Fact]
    public void Readings_clip_at_the_range()
    {
        var settings = new SimulationSettings { Sensors = SensorModel.Datasheet with { AccelerometerRangeMps2 = 19.6 } };
        var peaks = Simulator.Run(new Route().Run(20), settings).Select(step => Vector3.Abs(step.Sample.AccelerationMps2!.Value));
        Assert.Equal(19.6, peaks.Max(peak => Math.Max(peak.X, Math.Max(peak.Y, peak.Z))), 1e-4);
    }

    [Fact]
    public void The_magnetometer_follows_the_heading()
    {
        var run = Simulator.Run(new Route(headingDeg: 90).Stand(1).Turn(90).Stand(1), Perfect with { Wearer = new Wearer() })
            .Select(step => step.Sample.MagneticFieldUt).OfType<Vector3>().ToList();

        // Facing north the field points ahead; facing west, to the right.
        Assert.Equal(21, run[0].X, 3.0);
        Assert.Equal(-21, run[^1].Y, 1.0);
    }

    [Fact]
    public void Faults_start_where_the_route_says_and_end_on_time()
    {
        var route = new Route().Stand(2).With(Fault.Fan(40, 10))
            .Stand(12).With(Fault.DeadImu(1)).With(Fault.DeadBarometer(2)).Stand(3);
        var samples = Simulator.Run(route, Perfect with { RateHz = 100 }).Select(step => step.Sample).ToList();
        double RisePa(int index) => samples[index].PressurePa!.Value - samples[0].PressurePa!.Value;
        Assert.Equal(0, RisePa(190), 0.1);
        Assert.Equal(40, RisePa(700), 5.0);
        Assert.Equal(0, RisePa(1300), 0.1);
        Assert.InRange(samples.Count(sample => sample.AccelerationMps2 is null), 99, 101);
        Assert.InRange(samples.Count(sample => sample.PressurePa is null), 199, 201);
    }

    [Fact]
    public void An_endless_route_streams_and_a_finished_one_rests()
    {
        Assert.True(Simulator.Run(new Route().Forever(lap => lap.Storey(3)), 1).ElementAt(10_000).Truth.HeightM > 15);

        var simulator = new Simulator(new Route().Walk(2), Perfect);
        var last = Enumerable.Range(0, 1000).Select(_ => simulator.Next()).ToList()[^1];
        Assert.True(simulator.HasEnded);
        Assert.Equal((Motion.Standing, 2.0), (last.Truth.Motion, Math.Round(last.Truth.XM, 6)));
    }

    private static double Deviation(IEnumerable<double> values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }
}
