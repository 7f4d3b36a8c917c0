using Aed.Simulation;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Estimation.Tests;

public class StrideTests(ITestOutputHelper output)
{
    private static readonly Route Lap = new Route().Repeat(4, side => side.Walk(20).Walk(3, 90));

    [Fact]
    public void Stride_lengths_add_up_to_the_distance_walked()
    {
        List<double> errors =
            [.. Trial.Seeds.Select(seed => Math.Abs(Walk(new Route().Stand(4).Walk(60).Stand(2), new(seed)).DistanceM / 60 - 1))];

        output.WriteLine($"Distance: error mean {100 * errors.Average():F1}%, worst {100 * errors.Max():F1}%");
        Assert.InRange(errors.Max(), 0, 0.08);
    }

    [Fact]
    public void The_magnetometer_holds_the_heading_and_a_magnet_does_not_turn_it()
    {
        var start = new Route().Stand(4).Then(Lap);
        var rest = new Route().Repeat(4, lap => lap.Then(Lap)).Walk(10).Stand(2);
        double MeanErrorDeg(Route route) =>
            Trial.Seeds.Average(seed => double.RadiansToDegrees(Math.Abs(Walk(route, new(seed)).HeadingErrorRad)));

        double gyro = MeanErrorDeg(new Route().With(Fault.DeadMagnetometer()).Then(start).Then(rest));
        double aided = MeanErrorDeg(start.Then(rest));
        double disturbed = MeanErrorDeg(start.Then(Lap).Then(Lap).Then(Lap).Walk(20).With(Fault.Magnet(40, 30)).Walk(30));

        output.WriteLine($"Heading after 470 m: gyro alone {gyro:F1}°, aided {aided:F1}°, by a 40 µT magnet {disturbed:F1}°");
        Assert.InRange(aided, 0, Math.Min(20, gyro / 3));
        Assert.InRange(disturbed, 0, 20);
    }

    private static (double DistanceM, double HeadingErrorRad) Walk(Route route, SimulationSettings settings)
    {
        int seen = 0;
        double distanceM = 0, headingRad = 0;
        var trial = new Trial().Run(route, settings, trial =>
        {
            if (trial.Estimate.Strides > seen)
            {
                seen++;
                distanceM += trial.Estimate.StrideLengthM;
                headingRad += trial.Estimate.StrideTurnRad;
            }
        });
        return (distanceM, headingRad - trial.Truth.HeadingRad);
    }
}
