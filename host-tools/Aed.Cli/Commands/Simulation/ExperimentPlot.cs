using Aed.Firmware;
using Aed.Simulation;
using Aed.Simulation.Experiments;
using ScottPlot;

namespace Aed.Cli.Commands.Simulation;

/// <summary>Every method's height beside the truth, for one simulated wearer.</summary>
internal static class ExperimentPlot
{
    public const int WidthPx = 1100;
    public const int HeightPx = 520;

    private const int SamplesPerLongPoint = 500;

    // Hues that stay apart for colour-blind readers, one for each method.
    public static readonly string[] Colours = ["#0072B2", "#999999", "#CC79A7", "#E69F00", "#009E73"];

    public static Plot Draw(Experiment experiment, SimulationSettings settings)
    {
        var methods = Names.Methods.Select(ExperimentsCommand.StartMethod).ToList();
        int samplesPerPoint = experiment.IsLong ? SamplesPerLongPoint : 1;
        var points = Simulator.Run(experiment.Route, settings)
            .Select(step => (step.Sample.TimeS, TrueM: step.Truth.HeightM, HeightsM: methods.ConvertAll(add => add(step.Sample))))
            .Where((_, index) => index % samplesPerPoint == 0)
            .ToList();
        double[] timesS = [.. points.Select(point => point.TimeS)];

        var plot = new Plot();
        var truth = plot.Add.ScatterLine(timesS, points.Select(point => point.TrueM).ToArray(), Colors.Black);
        truth.LineWidth = 3;
        truth.LegendText = "truth";
        foreach (var (index, name) in Names.Methods.Index())
        {
            double[] heightsM = [.. points.Select(point => point.HeightsM[index])];
            var line = plot.Add.ScatterLine(timesS, heightsM, Color.FromHex(Colours[index]));
            line.LineWidth = 1.5f;
            line.LegendText = name;
        }

        plot.Title($"{experiment.Name}, simulated, seed {settings.Seed}");
        plot.XLabel("Time (s)");
        plot.YLabel("Height (m)");
        plot.ShowLegend(Edge.Bottom);
        return plot;
    }
}
