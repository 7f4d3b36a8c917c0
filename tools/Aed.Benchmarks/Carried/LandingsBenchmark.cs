using Aed.Carried;
using Aed.Carried.Sensing;
using Aed.Carried.Song;
using Aed.Recordings;
using Aed.Replay;

namespace Aed.Benchmarks.Carried;

/// <summary>
/// Landing counting on the real stair walks with their pressure removed, beside the default method on the same data.
/// </summary>
internal static class LandingsBenchmark
{
    private static readonly string[] StairWalks = ["advio-13", "advio-14", "advio-16", "ipin-51_01", "ipin-52_01"];

    /// <summary>A floor counts as right at its mark or this much later.</summary>
    private const double GraceS = 2;

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        await output.WriteLineAsync(
            "| Walk | Storeys changed | Landings counted | Marks | Right, two landings a storey | Right, `song` | Right, `fused` |");
        foreach (FloorWalk recorded in FloorWalk.LoadAll(arguments).Where(walk => StairWalks.Contains(walk.Name)))
        {
            Sample[] inertial = [.. recorded.Samples.Select(sample => sample with { PressurePa = null })];
            FloorWalk walk = recorded with { Samples = inertial };
            int[] changes = [.. walk.Marks.Zip(walk.Marks.Skip(1), (from, to) => to.Level - from.Level)];
            await output.WriteLineAsync(
                $"| {walk.Name} | {UpAndDown(changes)} | {UpAndDown(Landings(walk))} | {walk.Marks.Length} "
                + $"| {MarksRight(WithTwoLandings(walk), "song")} | {MarksRight(walk, "song")} | {MarksRight(walk, "fused")} |");
        }
    }

    private static FloorWalk WithTwoLandings(FloorWalk walk) =>
        walk with { Site = walk.Site with { Floors = [.. walk.Site.Floors.Select(floor => floor with { Landings = 2 })] } };

    private static string UpAndDown(IReadOnlyList<int> changes) =>
        $"{changes.Where(change => change > 0).Sum()} up, {-changes.Where(change => change < 0).Sum()} down";

    private static List<int> Landings(FloorWalk walk)
    {
        var method = new SongMethod(new Storeys(walk.Site, walk.StartLevel), SongModules.Stairway);
        var changes = new List<int>();
        var sensors = new Sensors(moment =>
        {
            int before = method.Stairway.Landings;
            method.Add(moment);
            changes.Add(method.Stairway.Landings - before);
        });
        foreach (Sample sample in walk.Samples)
        {
            sensors.Add(sample);
        }

        return changes;
    }

    private static int MarksRight(FloorWalk walk, string method)
    {
        ReplayRow[] rows = [.. Replayer.Run(walk.Samples, new CarriedTracker(method, walk.Site, walk.StartLevel))];
        int? FloorAt(double timeS) => rows.LastOrDefault(row => row.TimeS <= timeS, rows[0]).Floor;
        return walk.Marks.Count(mark => FloorAt(mark.TimeS) == mark.Level || FloorAt(mark.TimeS + GraceS) == mark.Level);
    }
}
