using Aed.Carried;
using Aed.Carried.Sensing;
using Aed.Carried.Song;
using Aed.Recordings;

namespace Aed.Benchmarks.Carried;

/// <summary>
/// Landing counting on the real stair walks with their pressure removed, beside the default method on the same data.
/// </summary>
internal static class LandingsBenchmark
{
    private static readonly string[] StairWalks = ["advio-13", "advio-14", "advio-16", "ipin-51_01", "ipin-52_01"];

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        await output.WriteLineAsync(
            "| Walk | Storeys changed | Landings counted | Marks | Right by counting | `song` | `fused` |");
        foreach (FloorWalk recorded in FloorWalk.LoadAll(arguments).Where(walk => StairWalks.Contains(walk.Name)))
        {
            FloorWalk walk = recorded.WithPressure((_, _) => null);
            int[] changes = [.. walk.Marks.Zip(walk.Marks.Skip(1), (from, to) => to.Level - from.Level)];
            await output.WriteLineAsync(
                $"| {walk.Name} | {UpAndDown(changes)} | {UpAndDown(Landings(walk))} | {walk.Marks.Length} "
                + $"| {WithHalfLandings(walk).MarksRight("song")} | {walk.MarksRight("song")} | {walk.MarksRight("fused")} |");
        }
    }

    private static FloorWalk WithHalfLandings(FloorWalk walk) =>
        walk with { Site = walk.Site with { Floors = [.. walk.Site.Floors.Select(floor => floor with { Landings = 1 })] } };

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
}
