using System.Text.Json;
using Aed.Simulation.Routes;
using Xunit.Abstractions;

namespace Aed.Simulation.Tests;

public class RealismTests(ITestOutputHelper output)
{
    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-1)]
    public void Simulated_swings_match_real_ones_on_the_level_and_on_stairs(int direction)
    {
        var real = RealRecordings.In("calf-terrain")
            .SelectMany(file => SwingsGoing(direction, file.Path, ShankSwings.Find(file.Samples))).ToList();

        // A level stretch first shows which way the swing goes.
        var route = new Route().Walk(30).Mark("measured")
            .Then(direction == 0 ? new Route().Walk(15) : new Route().Stairs(direction * 3.4));
        var simulated = Enumerable.Range(1, 20).SelectMany(seed =>
        {
            var run = Simulator.Run(route, new SimulationSettings(seed, RateHz: 40)).ToList();
            double fromS = run.First(step => step.Truth.Mark != "").Sample.TimeS;
            return ShankSwings.Find([.. run.Select(step => step.Sample)]).Where(swing => swing.TimeS > fromS);
        }).ToList();

        foreach (var measure in new Func<Swing, double>[] { swing => swing.PeakRadps, swing => swing.AngleDeg })
        {
            output.WriteLine($"real {real.Average(measure):F1}, simulated {simulated.Average(measure):F1}");
            Assert.InRange(simulated.Average(measure) / real.Average(measure), 0.8, 1.2);
        }
    }

    private static IEnumerable<Swing> SwingsGoing(int direction, string path, List<Swing> swings)
    {
        using var truth = JsonDocument.Parse(File.ReadAllText(path.Replace(".csv.gz", ".truth.json", StringComparison.Ordinal)));
        double[][] flights = truth.RootElement.GetProperty("flights").Deserialize<double[][]>();
        return swings.Where(
            swing => (flights.FirstOrDefault(f => swing.TimeS > f[0] && swing.TimeS < f[1])?[2] ?? 0) == direction);
    }
}
