using System.Text.Json;
using Aed.Recordings;

namespace Aed.StrideTraining;

/// <summary>Strides from recordings of real shanks, with the stair bouts that their authors labelled.</summary>
internal static class RealStrides
{
    private const string Extension = ".csv.gz";
    private const int DistortedCopies = 8;

    /// <summary>The labels mark a bout only to within a step, so a stride this close to an end could be either class.</summary>
    private const double EdgeS = 0.45;

    /// <summary>Files are named wearer_trial. The level walks come from a second kind of sensor.</summary>
    public static IEnumerable<Example> Read(string recordings, Random random) =>
        Files(recordings, "calf-terrain", "*").Concat(Files(recordings, "calf-level", "walk-*")).SelectMany(path => ReadFile(path, random));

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
                if (Label(flights, (startS + endS) / 2 / (distortion?.Stretch ?? 1)) is { } terrain)
                {
                    yield return new Example(wearer, IsAugmented: copy > 0, features, terrain);
                }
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

    private static Terrain? Label(List<Flight> flights, double timeS)
    {
        if (flights.Any(flight => Math.Abs(timeS - flight.StartS) < EdgeS || Math.Abs(timeS - flight.EndS) < EdgeS))
        {
            return null;
        }

        var under = flights.Find(flight => flight.StartS < timeS && timeS < flight.EndS);
        return under is null ? Terrain.Level : under.IsUp ? Terrain.Up : Terrain.Down;
    }

    private sealed record Flight(double StartS, double EndS, bool IsUp);
}
