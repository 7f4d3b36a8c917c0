using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Benchmarks.Simulation;

/// <summary>The processor time of a simulated sample, over two hours of walking, stairs and elevators at 74 Hz.</summary>
internal static class SimulatorBenchmark
{
    private const int Samples = 2 * 3600 * 74;

    public static Task RunAsync(string[] _, TextWriter output)
    {
        var simulator = new Simulator(new Route().Forever(lap => lap.Then(Scenarios.PaperFloors)), new SimulationSettings());
        var started = Environment.CpuUsage.TotalTime;
        for (int i = 0; i < Samples; i++)
        {
            simulator.Next();
        }

        return output.WriteLineAsync($"{(Environment.CpuUsage.TotalTime - started).TotalMicroseconds / Samples:F1} µs a sample");
    }
}
