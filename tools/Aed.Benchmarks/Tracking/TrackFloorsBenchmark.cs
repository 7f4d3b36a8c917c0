using Aed.Benchmarks.Tracking.Trials;
using Aed.Cli;
using Aed.Cli.Commands.Tracking;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;

namespace Aed.Benchmarks.Tracking;

/// <summary>The particle filter across floors, without radios: in the simulated office, and on the real HCU walk.</summary>
internal static class TrackFloorsBenchmark
{
    private const int Wearers = 10;
    private const int RunsPerWearer = 3;
    private const int Seeds = 5;

    /// <param name="arguments">Optionally the folder of recordings, and then a folder for a plot of each building.</param>
    public static Task RunAsync(string[] arguments, TextWriter output)
    {
        var hcu = new HcuTrial(RecordingsFolder.PathOf(arguments, "unscored/hcu"));
        if (arguments is [_, var plots])
        {
            DrawOffice(Path.Combine(plots, "tracking-office.png"));
            DrawHcu(hcu, Path.Combine(plots, "tracking-hcu.png"));
        }

        ReportOffice(output);
        ReportHcu(hcu, output);
        return Task.CompletedTask;
    }

    private static void DrawOffice(string path)
    {
        const int StridesPerMark = 6;
        var building = SimulatedOffice.Build(SimulatedOffice.Site);
        var strides = new OfficeTrial(seed: 1).Follow(building, ParticleSettings.Calf)
            .Where(stride => stride.Position is not null)
            .ToList();
        var plot = new TrackPlot(
            [.. strides.Select(stride => new TrackPoint(
                TimeS: 0, stride.Position!.Value.At, stride.Position.Value.SigmaM, stride.Level, Fix: null, Radios.None))],
            building.Plans,
            strides.Where((_, index) => index % StridesPerMark == 0)
                .ToLookup(stride => (int?)stride.Level, stride => stride.Truth));
        new PlotFile(path).Save(plot.Draw("A calf's strides, no start given (simulated)"), TrackPlot.WidthPx, plot.HeightPx);
    }

    private static void DrawHcu(HcuTrial hcu, string path)
    {
        var plot = new TrackPlot(
            hcu.Track(hcu.KnownStart, StepLengthModel.Cadence),
            hcu.Building.Plans,
            hcu.Waypoints.ToLookup(mark => (int?)mark.Level, mark => mark.At));
        new PlotFile(path)
            .Save(plot.Draw("A phone, from a known start (real; Shoushtari et al.)"), TrackPlot.WidthPx, plot.HeightPx);
    }

    private static void ReportOffice(TextWriter output)
    {
        var trials = Enumerable.Range(1, Wearers).Select(seed => new OfficeTrial(seed)).ToList();
        output.WriteLine(
            "| Simulated office | Within 2 m | Median (m) | Inside the 95% circle | Mean particles | Strides to locate |");
        foreach (var (name, site) in new[]
        {
            ("As the console runs it", SimulatedOffice.Site),
            ("No stairs or elevators marked", SimulatedOffice.Site with { Connectors = [] }),
        })
        {
            var building = SimulatedOffice.Build(site);
            var score = new OfficeScore();
            for (int run = 0; run < Wearers * RunsPerWearer; run++)
            {
                trials[run % Wearers].Run(building, ParticleSettings.Calf with { Seed = run + 1 }, score);
            }

            output.WriteLine(
                $"| {name} | {100 * score.Errors.ShareWithin(2):F1}% | {score.Errors.PercentileM(0.5):F2} "
                + $"| {100 * score.Errors.ShareInCircle:F0}% | {score.ParticleCounts.Average():F0} "
                + $"| {score.StridesToLocate.Average():F0} |");
        }
    }

    private static void ReportHcu(HcuTrial hcu, TextWriter output)
    {
        output.WriteLine(
            $"\nHCU: mean error (m) over {Seeds} seeds at each waypoint, and how many runs gave a position if not all");
        var headings = hcu.Scored.Select(mark => $"{mark.TimeS - hcu.Waypoints[0].TimeS:F0} s, floor {mark.Level}");
        output.WriteLine($"| Method | {string.Join(" | ", headings)} |");
        foreach (var (name, options, model) in new[]
        {
            ("Particles, known start", hcu.KnownStart, StepLengthModel.Cadence),
            ("The same, range model", hcu.KnownStart, StepLengthModel.Range),
            ("Dead reckoning, known start", hcu.KnownStart with { Fusion = FusionMethod.Adaptive }, StepLengthModel.Cadence),
            ("Particles, no start", new TrackerOptions(), StepLengthModel.Cadence),
        })
        {
            var tracks = Enumerable.Range(1, Seeds)
                .Select(seed => hcu.Track(options with { Particles = options.Particles with { Seed = seed } }, model)).ToList();
            var cells = hcu.Scored.Select(mark =>
                Describe([.. tracks.Select(track => Errors.Latest(track, mark)?.At.DistanceM(mark.At)).OfType<double>()]));
            output.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }

    private static string Describe(List<double> errorsM) => errorsM.Count switch
    {
        0 => "unknown",
        Seeds => $"{errorsM.Average():F1}",
        _ => $"{errorsM.Average():F1} ({errorsM.Count})",
    };
}
