using System.CommandLine;
using Aed.Common;
using Aed.Firmware;
using Aed.Recordings;
using Aed.Replay;
using Aed.Simulation;
using Aed.Simulation.Experiments;

namespace Aed.Cli.Commands.Simulation;

internal sealed class ExperimentsCommand : AedCommand
{
    private const int MostSeeds = 10_000;
    private const int SeedsPerLongRun = 10;

    private readonly Argument<string[]> _names = new("EXPERIMENT")
    {
        Description = "paper-flight, paper-floors, paper-12-hours or paper-platform. Without any, all four are run.",
        HelpName = "EXPERIMENT",
    };

    private readonly Option<int> _seeds = new("--seeds")
    {
        Description = $"How many simulated wearers. The 12-hour experiment takes one in {SeedsPerLongRun}, unless it is named.",
        DefaultValueFactory = _ => 20,
    };

    private readonly Option<string?> _plot = new("--plot")
    {
        Description = "Draw each method's height on the first experiment, for seed 1, as .png or .svg.",
        HelpName = "FILE",
    };

    private readonly SensorOption _sensors = new();

    public ExperimentsCommand()
        : base(
            "experiments",
            "Repeat the experiments of Zhao et al. (2019) in simulation, and print every method's errors beside the paper's.",
            "aed experiments",
            "aed experiments paper-flight --seeds 100 --plot flight.png")
    {
        _names.AcceptOnlyFromAmong([.. Experiment.All.Select(experiment => experiment.Name)]);
        Arguments.Add(_names);
        Options.Add(_seeds);
        Options.Add(_sensors);
        Options.Add(_plot);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    /// <summary>The firmware's own estimator, with no site.</summary>
    public static HeightMethod StartMethod(string name)
    {
        var tracker = new CalfTracker(Names.ParseMethod(name)!.Value);
        return (in Sample sample) =>
        {
            tracker.Add(sample);
            return tracker.Estimate.HeightM;
        };
    }

    private static void Print(TextWriter output, Experiment experiment, IReadOnlyList<Trial>[] runs)
    {
        output.WriteLine();
        output.WriteLine($"{experiment.Name}: {Scenarios.Find(experiment.Name)!.Description} (seeds 1 to {runs.Length})");
        PrintRow(output, "method", "step error", "cumulative", "worst", "at the end");
        string paperStep = experiment.PaperStepErrorM is { } stepM ? Centimetres(stepM) : "-";
        PrintRow(output, "the paper", paperStep, Percent(experiment.PaperCumulativeError), "-", "-");
        foreach (var (index, method) in Names.Methods.Index())
        {
            Trial[] trials = [.. runs.Select(run => run[index])];
            double[] cumulative = [.. trials.SelectMany(trial => trial.CumulativeErrors)];
            PrintRow(
                output,
                method,
                Centimetres(trials.SelectMany(trial => trial.StepErrorsM).Average()),
                Percent(cumulative.Average()),
                Percent(cumulative.Max()),
                $"{trials.Average(trial => trial.EndErrorM):0.00} m");
        }
    }

    private static void PrintRow(TextWriter output, string method, string step, string cumulative, string worst, string end) =>
        output.WriteLine($"  {method,-12}{step,12}{cumulative,12}{worst,10}{end,12}");

    private static string Centimetres(double lengthM) => $"{100 * lengthM:0.0} cm";

    private static string Percent(double share) => $"{100 * share:0.0}%";

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        int seeds = parsed.GetValue(_seeds);
        if (seeds is < 1 or > MostSeeds)
        {
            throw new UserException($"--seeds must be from 1 to {MostSeeds}, not {seeds}.");
        }

        var plotFile = parsed.GetValue(_plot) is { } path ? new PlotFile(path) : null;
        string[] names = parsed.GetValue(_names) ?? [];
        Experiment[] experiments = [.. Experiment.All.Where(experiment => names.Length == 0 || names.Contains(experiment.Name))];
        var settings = new SimulationSettings { Sensors = _sensors.Model(parsed) };
        var output = parsed.InvocationConfiguration.Output;
        output.WriteLine("Simulated, with no site; the paper's own figures were measured on people. Errors are mean sizes:");
        output.WriteLine("step error in the rise of one stair stride, cumulative over a climb as a share of its height.");
        foreach (var experiment in experiments)
        {
            int count = experiment.IsLong && names.Length == 0 ? (int)Math.Ceiling((double)seeds / SeedsPerLongRun) : seeds;
            var runs = new IReadOnlyList<Trial>[count];
            Parallel.For(0, count, new ParallelOptions { CancellationToken = cancellation }, index =>
                runs[index] =
                    experiment.Run(settings with { Seed = index + 1 }, Names.Methods.Select(StartMethod), cancellation));
            Print(output, experiment, runs);
        }

        plotFile?.Save(ExperimentPlot.Draw(experiments[0], settings), ExperimentPlot.WidthPx, ExperimentPlot.HeightPx);
    }
}
