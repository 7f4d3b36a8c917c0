using System.Text.Json;
using Aed.Recordings;

namespace Aed.StrideTraining;

/// <summary>Strides from recordings of real shanks, with the stair bouts that their authors labelled.</summary>
internal static class RealStrides
{
    private const string Extension = ".csv.gz";
    private const int DistortedCopies = 8;

    /// <summary>
    /// Level strides this close to a flight are drawn along with it, so that the shares of its ends come out unbiased.
    /// </summary>
    private const double NearS = 1;

    /// <summary>Files are named wearer_trial. The level walks come from a second kind of sensor.</summary>
    public static IEnumerable<Example> Read(string recordings, Random random) =>
        Files(recordings, "calf-terrain", "*").Concat(Files(recordings, "calf-level", "walk-*"))
            .SelectMany(path => ReadFile(path, random));

    private static IEnumerable<string> Files(string recordings, string suite, string pattern) =>
        Directory.GetFiles(Path.Combine(recordings, suite), pattern + Extension).Order(StringComparer.Ordinal);

    private static IEnumerable<Example> ReadFile(string path, Random random)
    {
        string wearer = Path.GetFileName(path).Split('_')[0];
        var samples = Recording.Open(path).ReadSamples().ToList();
        var flights = ReadFlights(path[..^Extension.Length] + ".truth.json");
        for (int copy = 0; copy <= DistortedCopies; copy++)
        {
            var distortion = copy == 0 ? null : Distortion.Draw(random);
            foreach (var (features, startS, endS) in Example.FindStrides(distortion?.Apply(samples) ?? samples))
            {
                double stretch = distortion?.Stretch ?? 1;
                var (terrain, share) = Label(flights, startS / stretch, endS / stretch);
                yield return new Example(wearer, IsAugmented: copy > 0, features, terrain, share);
            }
        }
    }

    private static List<Flight> ReadFlights(string path)
    {
        using var truth = JsonDocument.Parse(File.ReadAllText(path));
        return truth.RootElement.TryGetProperty("flights", out var flights)
            ? [.. flights.EnumerateArray().Select(f => new Flight(f[0].GetDouble(), f[1].GetDouble(), f[2].GetDouble() > 0))]
            : [];
    }

    private static (Terrain Terrain, float StairShare) Label(List<Flight> flights, double startS, double endS)
    {
        double OverlapS(Flight flight) => Math.Min(endS, flight.EndS) - Math.Max(startS, flight.StartS);

        return flights.MaxBy(OverlapS) is { } nearest && OverlapS(nearest) > -NearS
            ? (nearest.IsUp ? Terrain.Up : Terrain.Down, (float)Math.Max(0, OverlapS(nearest) / (endS - startS)))
            : (Terrain.Level, 0);
    }

    private sealed record Flight(double StartS, double EndS, bool IsUp);
}
