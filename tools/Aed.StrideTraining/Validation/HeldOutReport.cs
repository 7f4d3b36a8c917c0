using Aed.StrideTraining.Examples;

namespace Aed.StrideTraining.Validation;

/// <summary>Prints what to expect of a new wearer, as tables: each real one is judged by a network that never saw them.</summary>
internal static class HeldOutReport
{
    private static readonly (string Suite, double WorstAllowedM)[] SplicedSuites =
        [("calf-spliced-calm", 1.5), ("calf-spliced-fan", 1.7)];

    public static void Write(TextWriter output, string recordings, List<Example> examples, int seed)
    {
        var real = examples.Where(example => !example.IsAugmented && example.Wearer != SimulatedStrides.Wearer)
            .ToLookup(example => example.Wearer);
        var judges = real.AsParallel().ToDictionary(
            wearer => wearer.Key, wearer => Network.Train([.. examples.Where(example => example.Wearer != wearer.Key)], seed));

        output.WriteLine("| Wearer | Level strides right | Up | Down |\n|---|---|---|---|");
        foreach (var wearer in real)
        {
            var cells = Enum.GetValues<Terrain>()
                .Select(terrain => Recall(judges[wearer.Key], [.. wearer.Where(example => example.Class == terrain)]));
            output.WriteLine($"| {wearer.Key} | {string.Join(" | ", cells)} |");
        }

        output.WriteLine("\n| Suite | Air | p80, m | Worst, m | Walks over the worst allowed | Within 2σ |");
        output.WriteLine("|---|---|---|---|---|---|");
        foreach (var (suite, worstAllowedM) in SplicedSuites)
        {
            List<SplicedWalk> walks = [.. RealWalk.ReadAll(recordings, suite).Select(walk => new SplicedWalk(walk))];
            List<double[]> airs = [.. walks.SelectMany(walk => new[] { walk.AirM, [.. walk.AirM.Select(m => -m)] })];
            var inOwn = walks.Select(walk => walk.Replay(judges[walk.Wearer], walk.AirM));
            var inEvery = walks.SelectMany(walk => airs.Select(air => walk.Replay(judges[walk.Wearer], air)));
            output.WriteLine($"| {suite} | Its own | {Heights([.. inOwn], worstAllowedM)} |");
            output.WriteLine($"| {suite} | Every walk's, and its mirror image | {Heights([.. inEvery], worstAllowedM)} |");
        }
    }

    private static string Recall(Network network, List<Example> strides) =>
        strides.Count == 0
            ? ""
            : $"{100.0 * strides.Count(s => network.Classify(s.Features) == s.Class) / strides.Count:F1}% of {strides.Count}";

    private static string Heights(List<List<(double ErrorM, double SigmaM)>> walks, double worstAllowedM)
    {
        var points = walks.SelectMany(walk => walk).OrderBy(point => point.ErrorM).ToList();
        int over = walks.Count(walk => walk.Any(point => point.ErrorM > worstAllowedM));
        double within = points.Average(point => point.ErrorM <= 2 * point.SigmaM ? 100.0 : 0);
        return $"{points[(int)(0.8 * points.Count)].ErrorM:F2} | {points[^1].ErrorM:F2} | {over} of {walks.Count} | {within:F1}%";
    }
}
