using System.Diagnostics;

namespace Aed.Benchmarks.Soak;

/// <summary>
/// The whole chain under mishaps, in simulated time. Arguments: hours (12), wearers (20), seed (1). Fails on any loss.
/// </summary>
internal static class SoakBenchmark
{
    private const int MemoryReadings = 12;

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        int durationS = (int)(3600 * double.Parse(arguments.ElementAtOrDefault(0) ?? "12", null));
        int wearers = int.Parse(arguments.ElementAtOrDefault(1) ?? "20", null);
        int seed = int.Parse(arguments.ElementAtOrDefault(2) ?? "1", null);
        var clock = Stopwatch.StartNew();
        using var chain = SoakChain.Start(wearers, seed);
        var heapMiB = new List<long>();
        for (int second = 1; second <= durationS; second++)
        {
            chain.SetOutages(isBrokerDown: IsIn(second, durationS, 0.3), isConsoleDown: IsIn(second, durationS, 0.6));
            chain.RunSecond(hasMishaps: true);
            if (second % Math.Max(1, durationS / MemoryReadings) == 0)
            {
                heapMiB.Add(GC.GetTotalMemory(forceFullCollection: true) >> 20);
                await Console.Error.WriteLineAsync($"{second} s simulated in {clock.Elapsed.TotalSeconds:F0} s");
            }
        }

        chain.Settle();
        var audit = LogAudit.Of(chain.Log, chain.Wearers);
        var mishaps = chain.Wearers.SelectMany(wearer => wearer.Mishaps).GroupBy(count => count.Key, count => count.Value);
        long wrong = chain.Wearers.Sum(wearer => wearer.WrongCertainReadings);
        await output.WriteLineAsync(
            $"""
            Simulated: {durationS / 3600.0:0.##} h, {wearers} wearers, 3 gateways, Mosquitto killed once, the console restarted once.
            Mishaps: {string.Join(", ", mishaps.OrderBy(kind => kind.Key).Select(kind => $"{kind.Key} {kind.Sum()}"))}
            Readings: {audit.Made} made, {audit.Logged} logged, {audit.Backfilled} of those back-filled
            Wiped by a reboot before any gateway could fetch them: {audit.Wiped}
            Lost: {audit.Lost}. Doubled: {audit.Doubled}.
            Floor certain in {100.0 * chain.Wearers.Sum(wearer => wearer.CertainReadings) / audit.Made:F1}% of readings; wrong while certain: {wrong}
            Live heap through the run, MiB: {string.Join(' ', heapMiB)}
            Took {clock.Elapsed.TotalSeconds:F0} s.
            """);
        foreach (string incident in chain.Wearers.SelectMany(wearer => wearer.WrongFloors))
        {
            await output.WriteLineAsync(incident);
        }

        Environment.ExitCode = audit is { Made: > 0, Lost: 0, Doubled: 0 } && wrong == 0 ? 0 : 1;
    }

    /// <summary>An outage starts at this share of the run, and lasts five minutes or a tenth of the run.</summary>
    private static bool IsIn(int second, int durationS, double startShare) =>
        second >= startShare * durationS && second < (startShare * durationS) + Math.Min(300, durationS / 10.0);
}
