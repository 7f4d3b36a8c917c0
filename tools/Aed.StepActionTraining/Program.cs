using System.Text.Json;
using Aed.Carried.Lin;
using Aed.Common;

namespace Aed.StepActionTraining;

/// <summary>Trains the step-action model, writes its weights and reference scores, and reports on held-out walks.</summary>
internal static class Program
{
    private const int Seed = 1, SimulatedWalks = 30, ReferenceWindows = 12;
    private const string WeightsPath = "host-tools/Aed.Carried/Lin/" + StepActionWeights.FileName;
    private const string ReferencePath = "tests/Aed.Carried.Tests/step-action-reference.json";
    private const string TrialPrefix = "unscored/ipin-logs/IPIN2023_T3_TrainingTrial";

    private static readonly string[] TrainingTrials =
        ["01_repetition03", "02_repetition01", "02_repetition03", "03_repetition01", "52_repetition01"];

    // ADVIO's licence allows scoring only. It must never join the training set.
    private static readonly (string Name, string[] Walks)[] HeldOut =
    [
        ("IPIN", ["ipin-01_01", "ipin-24_03", "ipin-51_01", "ipin-53_01"]),
        ("ADVIO", ["advio-01", "advio-03", "advio-04", "advio-07", "advio-08", "advio-13", "advio-14", "advio-16"]),
    ];

    private static int Main(string[] arguments)
    {
        if (arguments is not [var recordings] || !File.Exists(WeightsPath))
        {
            Console.Error.WriteLine("In the repository's root: dotnet run --project tools/Aed.StepActionTraining -- RECORDINGS");
            return 2;
        }

        try
        {
            Train(recordings);
            return 0;
        }
        catch (UserException problem)
        {
            Console.Error.WriteLine(problem.Message);
            return 1;
        }
    }

    private static void Train(string recordings)
    {
        var random = new Random(Seed);
        List<Example> simulated = Simulate(random), heldOutSimulated = Simulate(random);
        List<Example> real = Read(recordings, TrainingTrials.Select(trial => $"{TrialPrefix}{trial}.txt.gz"));
        List<Example> training = [.. simulated.Concat(real).SelectMany(example => new[] { example, example.Mirrored() })];
        var tests = HeldOut
            .Select(set => (set.Name, Read(recordings, set.Walks.Select(walk => $"carried-floor/{walk}.csv.gz"))))
            .ToList();
        Console.WriteLine($"Training on {simulated.Count} simulated and {real.Count} IPIN steps, and their mirror images.");

        List<Example> probes = [.. heldOutSimulated.Where((_, i) => i % (heldOutSimulated.Count / ReferenceWindows) == 0)];
        var (weightsJson, scores) = PyTorch.Train(Seed, training, probes);
        var weights = StepActionWeights.Parse(weightsJson);
        var references = probes.Select((probe, i) => JsonSerializer.Serialize(new { probe.PressuresPa, Scores = scores[i] }));
        File.WriteAllText(WeightsPath, weightsJson + "\n");
        File.WriteAllText(ReferencePath, $"[\n{string.Join(",\n", references)}\n]\n");

        Report(new StepActionModel(weights), SlopeThreshold.Fit(training), [("Simulated", heldOutSimulated), .. tests]);
    }

    private static List<Example> Simulate(Random random) =>
        [.. Enumerable.Range(0, SimulatedWalks).SelectMany(_ => LabelledWalk.Examples(SimulatedWalk.Draw(random)))];

    private static List<Example> Read(string folder, IEnumerable<string> files) =>
        [.. files.SelectMany(file => LabelledWalk.Examples(LabelledWalk.Read(Path.Combine(folder, file))))];

    private static void Report(StepActionModel model, SlopeThreshold slope, IEnumerable<(string, List<Example>)> tests)
    {
        Console.WriteLine($"Slope threshold: {slope.PascalsPerStep} Pa a step over {slope.Steps} steps.");
        Console.WriteLine("| Held-out walks | Steps | Seq2Seq: all, level, climbing | Slope: all, level, climbing |");
        foreach (var (name, examples) in tests)
        {
            string byModel = Accuracies(examples, window => model.Predict(window));
            Console.WriteLine($"| {name} | {examples.Count} | {byModel} | {Accuracies(examples, slope.Predict)} |");
        }
    }

    private static string Accuracies(List<Example> examples, Func<double[], StepAction> predict)
    {
        var isRight = examples.ToLookup(
            example => example.Action == StepAction.Normal, example => predict(example.PressuresPa) == example.Action);
        IEnumerable<bool>[] groups = [isRight[true].Concat(isRight[false]), isRight[true], isRight[false]];
        return string.Join(", ", groups.Select(group => $"{group.Average(right => right ? 100.0 : 0):F1}%"));
    }
}
