using System.CommandLine;
using Aed.Common;
using Aed.Recordings;
using Aed.Simulation;

namespace Aed.Cli.Commands.Simulation;

internal sealed class SimulateCommand : AedCommand
{
    private const double LeastRateHz = 25;
    private const double MostRateHz = 400;

    private readonly Argument<string?> _scenario = new("SCENARIO")
    {
        Description = "The route to walk. Without it, the scenarios are listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _out = new("--out")
    {
        Description = "The recording to write, gzipped if its name ends in .gz. Without it, standard output.",
        HelpName = "FILE",
    };

    private readonly Option<string?> _truth = new("--truth")
    {
        Description = "Also write the true height, position and motion, as CSV with a row for each sample.",
        HelpName = "FILE",
    };

    private readonly Option<int> _seed = new("--seed")
    {
        Description = "Picks the wearer, the strap angle, the sensors' errors and the weather.",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double> _rate = new("--rate")
    {
        Description = $"Samples per second, from {LeastRateHz} to {MostRateHz}.",
        HelpName = "HZ",
        DefaultValueFactory = _ => 74,
    };

    private readonly SensorOption _sensors = new();

    public SimulateCommand()
        : base(
            "simulate",
            "Write the recording of a simulated wearer.",
            "aed simulate",
            "aed simulate paper-floors --out walk.csv",
            "aed simulate fan --seed 7 --out fan.csv.gz --truth fan-truth.csv")
    {
        Arguments.Add(_scenario);
        Options.Add(_out);
        Options.Add(_truth);
        Options.Add(_seed);
        Options.Add(_rate);
        Options.Add(_sensors);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private static void ListScenarios(TextWriter output)
    {
        foreach (var scenario in Scenarios.All)
        {
            output.WriteLine($"{scenario.Name,-20}{scenario.Description}");
        }
    }

    private static void RequireWritable(string? recordingPath, string? truthPath)
    {
        string[] paths = [.. new[] { recordingPath, truthPath }.OfType<string>()];
        Array.ForEach(paths, AtomicFile.RequireWritable);
        if (paths.DistinctBy(Path.GetFullPath).Count() < paths.Length)
        {
            throw new UserException($"--out and --truth both name {truthPath}. Give each its own file.");
        }
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        string? recordingPath = parsed.GetValue(_out);
        string? truthPath = parsed.GetValue(_truth);
        string? name = parsed.GetValue(_scenario);
        if (name is null && recordingPath is null && truthPath is null)
        {
            ListScenarios(parsed.InvocationConfiguration.Output);
            return;
        }

        var scenario = Scenarios.Find(name ?? "") ?? throw new UserException(
            $"{(name is null ? "Name a scenario" : $"There is no scenario '{name}'")}. 'aed simulate' lists them.");
        var run = Simulator.Run(scenario.Route, Settings(parsed), cancellation);
        RequireWritable(recordingPath, truthPath);
        if (recordingPath is null)
        {
            RecordingCsv.Write(parsed.BulkOutput(), run.Select(step => step.Sample));
        }
        else
        {
            RecordingCsv.Save(recordingPath, run.Select(step => step.Sample));
        }

        if (truthPath is not null)
        {
            TruthCsv.Save(truthPath, run);
        }
    }

    private SimulationSettings Settings(ParseResult parsed)
    {
        double rateHz = parsed.GetValue(_rate);
        return rateHz is >= LeastRateHz and <= MostRateHz
            ? new SimulationSettings(parsed.GetValue(_seed), rateHz) { Sensors = _sensors.Model(parsed) }
            : throw new UserException($"--rate must be from {LeastRateHz} to {MostRateHz} Hz, not {rateHz}.");
    }
}
