using Aed.Carried;
using Aed.Recordings;

namespace Aed.Benchmarks.Carried;

/// <summary>Each carried method's speed on real walks held in memory, in processor time.</summary>
internal static class CarriedSpeedBenchmark
{
    private const int Rounds = 10;

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        FloorWalk[] walks = FloorWalk.LoadAll(arguments);
        double recordedS = walks.Sum(walk => walk.Samples[^1].TimeS - walk.Samples[0].TimeS);
        await output.WriteLineAsync($"{walks.Length} walks, {recordedS:F0} s in all; the best of {Rounds} rounds.");
        foreach (string method in CarriedTracker.Methods)
        {
            double leastS = Enumerable.Range(0, Rounds).Min(_ => ProcessorSeconds(method, walks));
            await output.WriteLineAsync($"{method,-10} {recordedS / leastS,8:N0} times real time");
        }
    }

    private static double ProcessorSeconds(string method, FloorWalk[] walks)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        foreach (FloorWalk walk in walks)
        {
            var tracker = new CarriedTracker(method, walk.Site, walk.StartLevel);
            foreach (Sample sample in walk.Samples)
            {
                tracker.Add(sample);
            }
        }

        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
