using System.Diagnostics;
using Aed.Sites;

namespace Aed.Benchmarks.Sites;

/// <summary>Entrance lookups among 100,000 buildings packed into one city.</summary>
internal static class DirectoryBenchmark
{
    private const int Buildings = 100_000;
    private const int EntrancesPerBuilding = 3;
    private const int Lookups = 5_000;
    private const double CityM = 15_000;
    private const double AccuracyM = 10;

    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        int buildings = arguments is [var count] ? int.Parse(count, provider: null) : Buildings;
        Measure("40° north", new PlanFrame(new GeoPoint(40.7, -74)), buildings, output);
        Measure("the equator", new PlanFrame(new GeoPoint(0, 32.5)), buildings, output);
        return Task.CompletedTask;
    }

    private static void Measure(string name, PlanFrame city, int buildings, TextWriter output)
    {
        var random = new Random(1);
        GeoPoint Anywhere() => city.ToWgs84(random.NextDouble() * CityM, random.NextDouble() * CityM);
        var floors = AssumedFloors.Stack([0, 1, 2], AssumedFloors.UsualStoreyM, isGuess: false);
        var sites = Enumerable.Range(0, buildings).Select(number => new Site
        {
            Name = $"Building {number}",
            Floors = floors,
            Entrances = [.. Enumerable.Range(0, EntrancesPerBuilding).Select(_ => new Entrance(0, Anywhere()))],
        });

        var startCpu = Environment.CpuUsage.TotalTime;
        var directory = new BuildingDirectory(sites);
        var builtCpu = Environment.CpuUsage.TotalTime;
        double[] milliseconds = new double[Lookups];
        int found = 0;
        for (int lookup = 0; lookup < Lookups; lookup++)
        {
            var fix = Anywhere();
            long start = Stopwatch.GetTimestamp();
            found += directory.FindNearest(fix, accuracyM: AccuracyM) is null ? 0 : 1;
            milliseconds[lookup] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        Array.Sort(milliseconds);
        output.WriteLine(
            $"{buildings} buildings at {name}: indexed in {(builtCpu - startCpu).TotalSeconds:F1} CPU s; "
            + $"{found} of {Lookups} fixes matched; "
            + $"lookup {(Environment.CpuUsage.TotalTime - builtCpu).TotalMilliseconds / Lookups:F3} CPU ms, "
            + $"median {milliseconds[Lookups / 2]:F3} ms, 99th percentile {milliseconds[Lookups * 99 / 100]:F3} ms");
    }
}
