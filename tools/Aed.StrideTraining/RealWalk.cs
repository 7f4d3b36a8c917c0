using System.Text.Json.Nodes;
using Aed.Recordings;

namespace Aed.StrideTraining;

/// <summary>A bout of stairs, as the recording's authors labelled it.</summary>
internal sealed record Flight(double StartS, double EndS, bool IsUp);

/// <summary>A recording of a real shank, with whatever truth it has.</summary>
/// <param name="Heights">At even steps of time.</param>
internal sealed record RealWalk(string Wearer, Sample[] Samples, Flight[] Flights, (double TimeS, double HeightM)[] Heights)
{
    private const string Extension = ".csv.gz";

    /// <summary>Files are named wearer_trial.</summary>
    public static List<RealWalk> ReadAll(string recordings, string suite, string pattern = "*") =>
        [.. Directory.GetFiles(Path.Combine(recordings, suite), pattern + Extension).Order(StringComparer.Ordinal).Select(Read)];

    public double HeightM(double timeS)
    {
        double position = (timeS - Heights[0].TimeS) / (Heights[1].TimeS - Heights[0].TimeS);
        int before = Math.Clamp((int)position, 0, Heights.Length - 2);
        return double.Lerp(Heights[before].HeightM, Heights[before + 1].HeightM, Math.Min(position - before, 1));
    }

    private static RealWalk Read(string path)
    {
        var truth = JsonNode.Parse(File.ReadAllText(path[..^Extension.Length] + ".truth.json"))!;
        IEnumerable<double[]> Rows(string name) =>
            (truth[name]?.AsArray() ?? []).Select(row => row!.AsArray().GetValues<double>().ToArray());

        return new RealWalk(
            Path.GetFileName(path).Split('_')[0],
            [.. Recording.Open(path).ReadSamples()],
            [.. Rows("flights").Select(row => new Flight(row[0], row[1], row[2] > 0))],
            [.. Rows("heights").Select(row => (row[0], row[1]))]);
    }
}
