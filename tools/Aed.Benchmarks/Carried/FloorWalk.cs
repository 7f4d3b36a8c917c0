using System.Text.Json.Nodes;
using Aed.Recordings;
using Aed.Sites;

namespace Aed.Benchmarks.Carried;

/// <summary>A real phone walk, with its building and the floor at marked times.</summary>
internal sealed record FloorWalk(string Name, Sample[] Samples, Site Site, int StartLevel, (double TimeS, int Level)[] Marks)
{
    private const string Suffix = ".csv.gz";

    /// <param name="arguments">Optionally, the folder of recordings.</param>
    public static FloorWalk[] LoadAll(string[] arguments)
    {
        string folder = Path.Combine(arguments.FirstOrDefault() ?? "../shared/recordings", "carried-floor");
        return [.. Directory.GetFiles(folder, "*" + Suffix).Order().Select(Load)];
    }

    private static FloorWalk Load(string path)
    {
        string stem = path[..^Suffix.Length];
        JsonNode truth = JsonNode.Parse(File.ReadAllText(stem + ".truth.json"))!;
        return new FloorWalk(
            Path.GetFileName(stem),
            [.. Recording.Open(path).ReadSamples()],
            SiteFile.Parse(truth["site"]!.ToJsonString()),
            (int)truth["floor"]!,
            [.. truth["marks"]!.AsArray().Select(mark => ((double)mark![0]!, (int)mark[1]!))]);
    }
}
