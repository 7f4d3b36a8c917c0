using System.Diagnostics;

namespace Aed.Benchmarks.Soak;

/// <summary>
/// The whole chain under mishaps, in simulated time. Arguments: hours (12), wearers (20), seed (1). Fails on any loss.
/// </summary>
internal static class SoakBenchmark
{
    private const int MemoryReadings = 12;
    private const int ShortestSettleS = 120;
    private const int LongestSettleS = 300;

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
            chain.SetOutages(OutagesAt(second, durationS));
            chain.RunSecond(hasMishaps: true);
            if (second % Math.Max(1, durationS / MemoryReadings) == 0)
            {
                heapMiB.Add(GC.GetTotalMemory(forceFullCollection: true) >> 20);
                await Console.Error.WriteLineAsync($"{second} s simulated in {clock.Elapsed.TotalSeconds:F0} s");
            }
        }

        chain.Settle(Math.Clamp(durationS / 3, ShortestSettleS, LongestSettleS));
        var audit = LogAudit.Of(chain.Log, chain.Wearers);
        await output.WriteLineAsync($"Simulated: {durationS / 3600.0:0.##} h, {wearers} wearers, 3 gateways, seed {seed}.");
        bool isRight = Report(audit, chain.Wearers, output);
        await output.WriteLineAsync($"Live heap through the run, MiB: {string.Join(' ', heapMiB)}");
        await output.WriteLineAsync($"Took {clock.Elapsed.TotalSeconds:F0} s.");
        Environment.ExitCode = isRight ? 0 : 1;
    }

    /// <returns>Whether all was right.</returns>
    private static bool Report(LogAudit audit, IReadOnlyList<SoakWearer> wearers, TextWriter output)
    {
        var counts = wearers.SelectMany(wearer => wearer.Mishaps.Counts).ToList();
        var kinds = counts.GroupBy(count => count.Key, count => count.Value).OrderBy(kind => kind.Key);
        int overlapping = wearers.Sum(wearer => wearer.Mishaps.Overlapping);
        long wrongReadings = wearers.Sum(wearer => wearer.WrongCertainReadings);
        long wrongViews = wearers.Sum(wearer => wearer.WrongCertainViews);
        output.WriteLine(
            $"""
            Mishaps: {counts.Sum(count => count.Value)}, of which {overlapping} began during another
              {string.Join(", ", kinds.Select(kind => $"{kind.Key} {kind.Sum()}"))}
            Readings: {audit.Made} made, {audit.Logged} logged, {audit.Backfilled} of those back-filled
            Wiped by a reboot before any gateway could fetch them: {audit.Wiped}
            Lost: {audit.Lost}. Doubled: {audit.Doubled}.
            Floor certain in {100.0 * wearers.Sum(wearer => wearer.CertainReadings) / audit.Made:F1}% of readings
            Wrong while certain: {wrongReadings} readings, and {wrongViews} s on the console
            """);
        foreach (string incident in wearers.SelectMany(wearer => wearer.WrongFloors))
        {
            output.WriteLine(incident);
        }

        return audit is { Made: > 0, Lost: 0, Doubled: 0 } && wrongReadings + wrongViews == 0;
    }

    /// <summary>
    /// Each lasts five minutes, or a tenth of a short run. A gateway stops halfway through the broker's first outage,
    /// and the console comes back halfway through its second.
    /// </summary>
    private static Outages OutagesAt(int second, int durationS)
    {
        double lengthS = Math.Min(300, durationS / 10.0);
        (double firstS, double secondS) = (0.3 * durationS, 0.6 * durationS);
        bool IsFrom(double startS) => second >= startS && second < startS + lengthS;
        return new Outages(
            Broker: IsFrom(firstS) || IsFrom(secondS),
            Gateway: IsFrom(firstS + (lengthS / 2)),
            Console: IsFrom(secondS - (lengthS / 2)));
    }
}
