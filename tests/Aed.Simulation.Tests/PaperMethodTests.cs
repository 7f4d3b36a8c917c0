using Aed.Firmware;
using Aed.Firmware.Estimation;
using Aed.Firmware.Estimation.Paper;
using Aed.Recordings;
using Aed.Simulation.Experiments;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Simulation.Tests;

public class PaperMethodTests(ITestOutputHelper output)
{
    public static TheoryData<string> Methods => [.. Names.Methods.Skip(1)];

    [SkippableFact]
    public void Strides_are_found_on_every_real_walk()
    {
        foreach (var (path, samples) in RealRecordings.In("calf-terrain", "calf-level"))
        {
            var paper = new PaperRun(Method.ComplementaryFilter);
            samples.ForEach(sample => paper.Add(sample));
            int swings = ShankSwings.Find(samples).Count;
            output.WriteLine($"{Path.GetFileName(path)}: {paper.Estimator.Gait.Strides} strides, {swings} swings");
            Assert.InRange(paper.Estimator.Gait.Strides, 0.95 * swings, (1.05 * swings) + 1);
        }
    }

    [Theory]
    [InlineData(25)]
    [InlineData(74)]
    [InlineData(400)]
    public void Strides_are_found_on_either_leg_at_any_strap_angle(double rateHz)
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            var route = new Route().Stand(3).Walk(10).Stairs(1.7).Stairs(-1.7).Stand(1);
            var (estimator, truth) = Play(Method.ComplementaryFilter, route, new SimulationSettings(seed, rateHz));
            Assert.InRange(estimator.Gait.Strides, truth.Strides - 1, truth.Strides + 1);
        }
    }

    [Fact]
    public void On_equal_stairs_each_refinement_helps()
    {
        Method[] methods = [Method.ComplementaryFilter, Method.VariableCompensation, Method.ConstantCompensation];
        var runs = Enumerable.Range(1, 20)
            .Select(seed => Experiment.All[0].Run(
                new SimulationSettings(seed), methods.Select(method => (HeightMethod)new PaperRun(method).Add)))
            .ToList();
        double StepErrorM(int method) => runs.SelectMany(run => run[method].StepErrorsM).Average();
        double Cumulative(int method) => runs.SelectMany(run => run[method].CumulativeErrors).Average();

        Assert.All(runs, run => Assert.Equal(10, run[0].StepErrorsM.Count));
        Assert.InRange(Cumulative(0), Cumulative(1), 0.2);
        Assert.InRange(Cumulative(2), 0, 0.03);
        Assert.InRange(StepErrorM(2), 0, Math.Min(0.03, StepErrorM(1)));
    }

    [Fact]
    public void Detrending_removes_weather_but_not_a_ramp()
    {
        var storm = new SimulationSettings { Surroundings = Surroundings.Indoors with { WeatherDriftMPerHour = 20 } };
        var route = new Route().Stand(600).Ramp(2).Stand(20);
        Assert.Equal(2, Play(Method.VariableCompensation, route, storm).Estimator.HeightM, 0.5);
        Assert.True(Math.Abs(Play(Method.Barometer, route, storm).Estimator.HeightM - 2) > 3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Without_a_barometer_the_error_stays_inside_a_growing_sigma(string name)
    {
        var method = Names.ParseMethod(name)!.Value;
        var (estimator, truth) =
            Play(method, new Route().With(Fault.DeadBarometer()).Stand(3).Stairs(3.4).Stand(2), new SimulationSettings());
        Assert.Equal(method == Method.Barometer ? 0 : truth.HeightM, estimator.HeightM, 0.7);
        Assert.InRange(Math.Abs(estimator.HeightM - truth.HeightM), 0, 2 * estimator.SigmaM);
    }

    [Theory]
    [InlineData("barometer")]
    [InlineData("cf-var-tc")]
    [InlineData("cf-cons-tc")]
    public void The_barometer_carries_on_through_elevators_dead_imus_and_slow_readings(string name)
    {
        var settings = new SimulationSettings { Sensors = SensorModel.Datasheet with { PressureRateHz = 1 } };
        var route = new Route().Stand(3).Elevator(10).Walk(5).With(Fault.DeadImu()).Stairs(-3).Stand(5);
        Assert.Equal(7, Play(Names.ParseMethod(name)!.Value, route, settings).Estimator.HeightM, 0.4);
    }

    [Fact]
    public void Cleaning_drops_a_spike_but_lets_a_lasting_change_through()
    {
        var cleaner = new SignalCleaner(leastSigma: 0.1f, longestOutlierS: 0.25f, averageS: 0.03f);
        float[] Feed(float value, int count) => [.. Enumerable.Repeat(value, count).Select(input => cleaner.Add(0.01f, input))];
        Assert.All(Feed(0, 50).Concat(Feed(8, 20)).Concat(Feed(0, 50)), cleaned => Assert.Equal(0, cleaned));
        Assert.Equal(8, Feed(8, 100)[^1], 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_sample_allocates_nothing_and_a_reset_forgets_everything(string name)
    {
        var method = Names.ParseMethod(name)!.Value;
        Sample[] samples = [.. Simulator.Run(Scenarios.PaperFlight, 1).Select(step => step.Sample)];
        var first = new PaperRun(method);
        double[] heightsM = [.. samples.Select(sample => first.Add(sample))];

        first.Estimator.Reset(method);
        var second = new PaperRun(first.Estimator);
        double[] againM = new double[samples.Length];
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < samples.Length; i++)
        {
            againM[i] = second.Add(samples[i]);
        }

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(heightsM, againM, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static (PaperEstimator Estimator, Truth Truth) Play(Method method, Route route, SimulationSettings settings)
    {
        var paper = new PaperRun(method);
        Truth last = default;
        foreach (var (sample, truth) in Simulator.Run(route, settings))
        {
            paper.Add(sample);
            last = truth;
        }

        return (paper.Estimator, last);
    }

    private sealed class PaperRun(PaperEstimator estimator)
    {
        private double _previousS = double.NaN;

        public PaperRun(Method method)
            : this(new PaperEstimator()) => Estimator.Reset(method);

        public PaperEstimator Estimator { get; } = estimator;

        public double Add(in Sample sample)
        {
            float stepS = (float)(sample.TimeS - _previousS);
            _previousS = sample.TimeS;
            if (sample.PressurePa is { } pressurePa)
            {
                Estimator.AddPressure((float)pressurePa);
            }

            if (sample is { AccelerationMps2: { } force, AngularRateRadps: { } rate })
            {
                Estimator.AddMotion(stepS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
            }
            else
            {
                Estimator.AdvanceWithoutMotion(stepS);
            }

            return Estimator.HeightM;
        }
    }
}
