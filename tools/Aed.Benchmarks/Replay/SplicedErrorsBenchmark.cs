using System.Text.Json.Nodes;
using Aed.Cli;
using Aed.Cli.Commands.Simulation;
using Aed.Firmware;
using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Replay;
using ScottPlot;

namespace Aed.Benchmarks.Replay;

/// <summary>Draws how each calf method's error is distributed on the spliced suites. Argument: the folder to draw in.</summary>
internal static class SplicedErrorsBenchmark
{
    private const double WidestErrorM = 5;
    private static readonly string[] Suites = ["calf-spliced-calm", "calf-spliced-fan"];

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        foreach (string suite in Suites)
        {
            string path = Path.Combine(arguments.FirstOrDefault() ?? ".", $"{suite}.png");
            var file = new PlotFile(path);
            using var plot = new Plot();
            foreach (var method in Enum.GetValues<Method>())
            {
                string[] walks = Directory.GetFiles($"../shared/recordings/{suite}", "*.csv.gz");
                double[] errorsM = [.. walks.SelectMany(walk => ErrorsM(walk, method)).Order()];
                double[] percents = [.. errorsM.Select((_, rank) => 100.0 * (rank + 1) / errorsM.Length)];
                var line = plot.Add.ScatterLine(errorsM, percents, Color.FromHex(ExperimentPlot.Colours[(int)method]));
                line.LineWidth = method == Method.Fused ? 4 : 2;
                line.LegendText = method.Name();
            }

            plot.Axes.SetLimits(0, WidestErrorM, 0, 102);
            plot.Title(suite);
            plot.XLabel("Height error (m)");
            plot.YLabel("Share of the time within it (%)");
            plot.ShowLegend(Edge.Right);
            file.Save(plot, widthPx: 820, heightPx: 380);
            await output.WriteLineAsync(path);
        }
    }

    private static IEnumerable<double> ErrorsM(string walk, Method method)
    {
        var rows = Replayer.Run(Recording.Open(walk).ReadSamples(), new CalfTracker(method)).ToList();
        var truth = JsonNode.Parse(File.ReadAllText(walk.Replace(".csv.gz", ".truth.json", StringComparison.Ordinal)))!;
        return truth["heights"]!.AsArray()
            .Select(point => Math.Abs(rows.FindLast(row => row.TimeS <= (double)point![0]!).HeightM - (double)point![1]!));
    }
}
