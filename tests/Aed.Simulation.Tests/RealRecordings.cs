using System.Collections.Concurrent;
using Aed.Recordings;

namespace Aed.Simulation.Tests;

/// <summary>The real leg recordings, read once for all the tests.</summary>
internal static class RealRecordings
{
    private static readonly ConcurrentDictionary<string, Lazy<List<Sample>>> Cache = new();

    public static IEnumerable<(string Path, List<Sample> Samples)> In(params string[] folders) => folders
        .SelectMany(folder => Directory.GetFiles(Repository.Recording(folder), "*.csv.gz").Order())
        .Select(path => (path, Cache.GetOrAdd(path, _ => new(() => [.. Recording.Open(path).ReadSamples()])).Value));
}
