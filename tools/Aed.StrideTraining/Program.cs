using System.CommandLine;
using Aed.Common;
using Aed.StrideTraining;

var recordings = new Argument<DirectoryInfo>("recordings") { Description = "The folder that holds calf-terrain and calf-level" }
    .AcceptExistingOnly();
var output = new Option<FileInfo>("--out") { Description = "Write the network here, as C#" };
var seed = new Option<int>("--seed") { Description = "Seeds the augmentation and the training", DefaultValueFactory = _ => 1 };
var leftOut = new Option<DirectoryInfo>("--left-out") { Description = "Write the network that never saw each wearer here" }
    .AcceptExistingOnly();
var command = new RootCommand("Trains the stride classifier, and scores it on each wearer when left out.")
{
    recordings, output, seed, leftOut,
};
command.SetAction(parsed =>
{
    var random = new Random(parsed.GetValue(seed));
    List<Example> examples;
    try
    {
        examples = [.. RealStrides.Read(parsed.GetRequiredValue(recordings).FullName, random), .. SimulatedStrides.Make(random)];
    }
    catch (Exception error) when (error is IOException or UserException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }

    var network = Network.Train(examples, parsed.GetValue(seed));
    Console.WriteLine("| Wearer | Level strides right | Up | Down |\n|---|---|---|---|");
    foreach (var wearer in examples.Where(example => !example.IsAugmented).GroupBy(example => example.Wearer))
    {
        bool isReal = wearer.Key != SimulatedStrides.Wearer;
        var judge =
            isReal ? Network.Train([.. examples.Where(example => example.Wearer != wearer.Key)], parsed.GetValue(seed)) : network;
        var cells =
            Enum.GetValues<Terrain>().Select(terrain => Recall(judge, [.. wearer.Where(example => example.Class == terrain)]));
        Console.WriteLine($"| {wearer.Key}, {(isReal ? "left out" : "trained on")} | {string.Join(" | ", cells)} |");
        if (isReal && parsed.GetValue(leftOut) is { } folder)
        {
            File.WriteAllText(Path.Combine(folder.FullName, $"{wearer.Key}.cs"), NetworkSource.Write(judge));
        }
    }

    if (parsed.GetValue(output) is { } file)
    {
        File.WriteAllText(file.FullName, NetworkSource.Write(network));
    }

    return 0;
});
return command.Parse(args).Invoke();

static string Recall(Network network, List<Example> strides) =>
    strides.Count == 0
        ? ""
        : $"{100.0 * strides.Count(s => network.Classify(s.Features) == s.Class) / strides.Count:F1}% of {strides.Count}";
