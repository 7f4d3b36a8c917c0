using System.CommandLine;
using Aed.Common;
using Aed.StrideTraining;
using Aed.StrideTraining.Examples;
using Aed.StrideTraining.Validation;

var recordings = new Argument<DirectoryInfo>("recordings") { Description = "The folder that holds the calf suites" }
    .AcceptExistingOnly();
var output = new Option<FileInfo>("--out") { Description = "Train on every wearer, and write the network here as C#" };
var seed = new Option<int>("--seed") { Description = "Seeds the augmentation and the training", DefaultValueFactory = _ => 1 };
var command = new RootCommand("Trains the stride classifier. Without --out, scores it with each wearer left out.")
{
    recordings, output, seed,
};
command.SetAction(parsed =>
{
    string folder = parsed.GetRequiredValue(recordings).FullName;
    var random = new Random(parsed.GetValue(seed));
    try
    {
        // The level walks come from a second kind of sensor.
        var walks = RealWalk.ReadAll(folder, "calf-terrain").Concat(RealWalk.ReadAll(folder, "calf-level", "walk-*"));
        List<Example> examples = [.. walks.SelectMany(walk => RealStrides.Find(walk, random)), .. SimulatedStrides.Make(random)];
        if (parsed.GetValue(output) is { } file)
        {
            File.WriteAllText(file.FullName, NetworkSource.Write(Network.Train(examples, parsed.GetValue(seed))));
        }
        else
        {
            HeldOutReport.Write(Console.Out, folder, examples, parsed.GetValue(seed));
        }

        return 0;
    }
    catch (Exception error) when (error is IOException or UserException)
    {
        Console.Error.WriteLine(error.Message);
        return 1;
    }
});
return command.Parse(args).Invoke();
