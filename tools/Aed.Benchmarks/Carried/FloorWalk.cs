using System.Text.Json.Nodes;
using Aed.Carried;
using Aed.Recordings;
using Aed.Replay;
using Aed.Sites;

namespace Aed.Benchmarks.Carried;

/// <summary>A real phone walk, with its building and the floor at marked times.</summary>
internal sealed record FloorWalk(string Name, Sample[] Samples, Site Site, int StartLevel, (double TimeS, int Level)[] Marks)
{
    private const string Suffix = ".csv.gz";

    /// <summary>A floor counts as right at its mark or this much later.</summary>
    private const double GraceS = 2;

    /// <param name="arguments">Optionally, the folder of recordings.</param>
    public static FloorWalk[] LoadAll(string[] arguments)
    {
        string folder = Path.Combine(arguments.FirstOrDefault() ?? "../shared/recordings", "carried-floor");
        return [.. Directory.GetFiles(folder, "*" + Suffix).Order().Select(Load)];
    }

    public FloorWalk With(IEnumerable<Sample> samples) => this with { Samples = [.. samples] };

    /// <param name="change">Gives the new reading, if any, from a reading's time and pascals.</param>
    public FloorWalk WithPressure(Func<double, double, double?> change) => With(Samples.Select(
        sample => sample.PressurePa is { } pressurePa ? sample with { PressurePa = change(sample.TimeS, pressurePa) } : sample));

    public int MarksRight(string method)
    {
        ReplayRow[] rows = [.. Replayer.Run(Samples, new CarriedTracker(method, Site, StartLevel))];
        int? FloorAt(double timeS) => rows.LastOrDefault(row => row.TimeS <= timeS, rows[0]).Floor;
        return Marks.Count(mark => FloorAt(mark.TimeS) == mark.Level || FloorAt(mark.TimeS + GraceS) == mark.Level);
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
