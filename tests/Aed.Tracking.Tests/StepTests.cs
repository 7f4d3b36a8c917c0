using System.Numerics;
using Aed.Common;
using Aed.Recordings;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Tests;

public class StepTests
{
    [Theory]
    [InlineData(25)]
    [InlineData(50)]
    [InlineData(200)]
    public void Every_detector_counts_a_steady_walk_at_any_rate(int rateHz) => Assert.All(
        Enum.GetValues<StepDetection>(), detection =>
            Assert.InRange(Lengths(new Gait { Detection = detection }, 2.5, rateHz).Count, 39, 40));

    [Fact]
    public void Tremor_crosses_zero_but_passes_no_threshold()
    {
        Assert.NotEmpty(Lengths(new Gait { Detection = StepDetection.ZeroCrossing }, 0.1));
        Assert.Empty(Lengths(new Gait { Detection = StepDetection.TwoThresholds }, 0.1));
        Assert.Empty(Lengths(new Gait { Detection = StepDetection.PanTompkins }, 0.1));
    }

    [Fact]
    public void The_bounce_of_a_sine_is_twice_its_amplitude_over_the_squared_frequency()
    {
        var shape = StepShape.Of(
            [.. Enumerable.Range(0, 100).Select(index => (0.005, 2 * Math.Sin(1 + Math.Tau * index / 100)))]);

        Assert.Equal(2 * 2 / Math.Pow(2 * Math.Tau, 2), shape.BounceM, 0.0005);
    }

    [Theory]
    [InlineData("Range")]
    [InlineData("Pendulum")]
    [InlineData("Mean")]
    [InlineData("Cadence")]
    public void Every_model_gives_human_steps_that_grow_with_vigour_and_can_be_calibrated(string model)
    {
        var gait = new Gait { Model = Enum.Parse<StepLengthModel>(model) };
        var brisk = Lengths(gait, 3);

        Assert.InRange(brisk.Average(), 0.45, 0.9);
        Assert.True(brisk.Average() > Lengths(gait, 1.5).Average());
        Assert.Equal(
            30, Lengths(GaitCalibration.Fit(gait, [new KnownWalk(30, tried => Lengths(tried, 3).Sum())]), 3).Sum(), 0.01);
    }

    [Fact]
    public void Walks_at_several_paces_calibrate_the_power_and_walks_at_one_pace_do_not()
    {
        var walker = new Gait { Power = 0.5, Scale = 1.2 };
        KnownWalk WalkOf(double amplitudeMps2) =>
            new(Lengths(walker, amplitudeMps2).Sum(), tried => Lengths(tried, amplitudeMps2).Sum());

        var fitted = GaitCalibration.Fit(new Gait(), [WalkOf(1.5), WalkOf(3)]);

        Assert.Equal(0.5, fitted.Power.Value, 0.001);
        Assert.Equal(1.2, fitted.Scale, 0.001);
        Assert.Null(GaitCalibration.Fit(new Gait(), [WalkOf(3), WalkOf(3.1)]).Power);
    }

    [Fact]
    public void Calibration_needs_steps() =>
        Assert.Throws<UserException>(() => GaitCalibration.Fit(new Gait(), [new KnownWalk(30, _ => 0)]));

    [Fact]
    public void A_phone_that_starts_north_and_turns_left_ends_heading_west()
    {
        var motion = new PhoneMotion(new Gait());
        List<Step> steps = [];
        for (int index = 0; index < 500; index++)
        {
            double timeS = index / 50.0;
            float turnedRad = (float)(Math.Clamp(timeS - 4, 0, 2) * Math.PI / 4);
            var sample = new Sample(
                timeS,
                new Vector3(0, 0, 9.81f + 2 * (float)Math.Sin(2 * Math.Tau * timeS)),
                new Vector3(0, 0, timeS is > 4 and <= 6 ? MathF.PI / 4 : 0),
                new Vector3(20 * MathF.Sin(turnedRad), 20 * MathF.Cos(turnedRad), -42));
            if (motion.Add(sample) is { } step)
            {
                steps.Add(step);
            }
        }

        Assert.Equal(Math.PI / 2, steps[0].CompassRad.Value, 0.03);
        Assert.Equal(0, Angle.Wrap(steps[^1].CompassRad.Value - Math.PI), 0.03);
        Assert.Equal(Math.PI / 2, steps.Sum(step => step.TurnRad), 0.03);
    }

    /// <summary>Twenty seconds at two steps a second.</summary>
    private static List<double> Lengths(Gait gait, double amplitudeMps2, int rateHz = 50)
    {
        var pedometer = new Pedometer(gait);
        return [.. Enumerable.Range(0, 20 * rateHz)
            .Select(index => pedometer.Add(1.0 / rateHz, amplitudeMps2 * Math.Sin(2 * Math.Tau * index / rateHz)))
            .OfType<double>()];
    }
}
