using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Estimation.Tests;

/// <summary>A stalled loop loses every sensor for a moment, at any point of a climb or a ride.</summary>
public class StallTests
{
    private const float StoreyM = 3.2f;
    private const float StepS = 1f / 74;

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.05)]
    [InlineData(4)]
    public void A_stall_never_leaves_the_height_wrong_and_sure(double lengthS)
    {
        var route = new Route().Stand(2).Walk(8).Storey(StoreyM).Storey(StoreyM).Walk(4).Storey(-StoreyM).Walk(5)
            .Elevator(-StoreyM).Walk(20);
        var failures = new List<string>();
        for (int seed = 1; seed <= 20; seed++)
        {
            var walk = Simulator.Run(route, seed).ToList();
            for (double stallS = 8; stallS < walk[^1].Sample.TimeS - 15; stallS += 1.3)
            {
                var end = Follow(walk, stallS, lengthS);
                if (Math.Abs(end.HeightM) > Math.Max(0.9, 2 * end.SigmaM))
                {
                    failures.Add($"seed {seed}, stall at {stallS:F1} s: {end.HeightM:F2} ± {end.SigmaM:F2} m");
                }
            }
        }

        Assert.Empty(failures);
    }

    private static Estimate Follow(List<SimulatedSample> walk, double stallS, double lengthS)
    {
        var estimator = new AltitudeEstimator();
        estimator.SetFloors([-1, 0, 1, 2, 3], [-StoreyM, 0, StoreyM, 2 * StoreyM, 3 * StoreyM], 5);
        estimator.Anchor(0);
        int index = 0;
        foreach (var (sample, _) in walk)
        {
            if (sample.TimeS >= stallS && sample.TimeS < stallS + lengthS)
            {
                estimator.AdvanceWithoutMotion(StepS);
                continue;
            }

            var (force, rate) = (sample.AccelerationMps2.Value, sample.AngularRateRadps.Value);
            estimator.AddMotion(StepS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
            if (index++ % 4 == 0)
            {
                estimator.AddPressure((float)sample.PressurePa.Value);
            }
        }

        return estimator.Estimate;
    }
}
