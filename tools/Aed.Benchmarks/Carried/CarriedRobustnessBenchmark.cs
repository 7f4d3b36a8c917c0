namespace Aed.Benchmarks.Carried;

/// <summary>Floor marks missed on distorted copies of the real walks, by the default method and by the barometer alone.</summary>
internal static class CarriedRobustnessBenchmark
{
    private const int Copies = 10;

    private static readonly (string Name, Func<Distortions, FloorWalk, FloorWalk> Apply)[] Trials =
    [
        ("Another IMU", (other, walk) => other.OtherImu(walk)),
        ("Another barometer", (other, walk) => other.OtherBarometer(walk)),
        ("Another day's air", (other, walk) => other.OtherDay(walk)),
        ("A later start, and a rough site", (other, walk) => other.OtherStartAndSite(walk)),
        ("All four", (other, walk) => other.OtherStartAndSite(other.OtherDay(other.OtherBarometer(other.OtherImu(walk))))),
        ("Knocks", (other, walk) => other.Knocks(walk)),
        ("Slammed doors", (other, walk) => other.Doors(walk)),
        ("A fan", (other, walk) => other.Fan(walk)),
    ];

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        FloorWalk[] walks = FloorWalk.LoadAll(arguments);
        await output.WriteLineAsync($"| Walks of {Copies * walks.Length} with a wrong mark | `fused` | `barometer` |");
        foreach (var (name, apply) in Trials)
        {
            var distortions = new Distortions(new Random(1));
            int fused = 0, barometer = 0;
            foreach (FloorWalk walk in walks.SelectMany(walk => Enumerable.Repeat(walk, Copies)))
            {
                FloorWalk copy = apply(distortions, walk);
                fused += copy.MarksRight("fused") < copy.Marks.Length ? 1 : 0;
                barometer += copy.MarksRight("barometer") < copy.Marks.Length ? 1 : 0;
            }

            await output.WriteLineAsync($"| {name} | {fused} | {barometer} |");
        }
    }
}
