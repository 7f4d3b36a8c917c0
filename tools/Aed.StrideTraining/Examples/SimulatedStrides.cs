using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.StrideTraining.Examples;

/// <summary>Strides in the gaits that no recording has: shuffling, running, step-to, two treads at a time and ladders.</summary>
internal static class SimulatedStrides
{
    public const string Wearer = "simulated";

    private const int Wearers = 96;

    /// <summary>Clear of the seeds that the tests use.</summary>
    private const int FirstSeed = 100_000;

    /// <summary>A stride counts as level unless it gains this much.</summary>
    private const double LeastRiseM = 0.06;

    private static readonly double[] RatesHz = [25, 40, 74, 74, 74, 150];

    public static IEnumerable<Example> Make(Random random) =>
        Enumerable.Range(0, Wearers).SelectMany(wearer => MakeOne(wearer, random));

    private static IEnumerable<Example> MakeOne(int wearer, Random random)
    {
        var settings = new SimulationSettings(FirstSeed + wearer, RatesHz[wearer % RatesHz.Length])
        {
            Sensors = SensorModel.Datasheet with { AccelerometerRangeMps2 = random.Next(5) == 0 ? 19.6 : 157 },
        };
        var played = Simulator.Run(DrawRoute(random), settings).ToList();
        Truth At(double timeS) => played[Math.Clamp((int)(timeS * settings.RateHz), 0, played.Count - 1)].Truth;

        foreach (var (features, startS, endS) in Example.FindStrides(played.Select(sample => sample.Sample)))
        {
            double riseM = At(endS).HeightM - At(startS).HeightM;
            bool isRamp = At(startS).Motion == Motion.Ramp || At((startS + endS) / 2).Motion == Motion.Ramp;
            var terrain = isRamp || Math.Abs(riseM) < LeastRiseM ? Terrain.Level : riseM > 0 ? Terrain.Up : Terrain.Down;
            yield return new Example(Wearer, IsAugmented: false, features, terrain, terrain == Terrain.Level ? 0 : 1);
        }
    }

    private static Route DrawRoute(Random random)
    {
        var route = new Route().Stand(3).Walk(12).Turn(180).Shuffle(4).Stand(1).Run(25).Walk(5, 200).Crawl(2).Walk(3)
            .Ramp(0.5).Ramp(-0.5).Sit(2).Walk(2).Fall((FallKind)random.Next(4)).Lie(2).Turn(-90).Lie(2, onBed: true).Walk(3)
            .Ladder(1.8).Walk(2).Ladder(-1.8).Run(10);
        foreach (var gait in Enum.GetValues<StairGait>())
        {
            double riserM = random.Between(0.13, 0.2);
            double riseM = 2 * riserM * (gait == StairGait.StepTo ? 3 : random.Next(4, 9));
            foreach (double signedM in new[] { riseM, -riseM })
            {
                route = route.Walk(random.Between(0, 4)).Stairs(signedM / 2, riserM, gait)
                    .Walk(random.Between(1, 4)).Storey(signedM, riserM, gait);
            }

            route = route.Stand(1);
        }

        return route;
    }
}
