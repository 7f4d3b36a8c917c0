using Aed.Recordings;
using Aed.Simulation.Routes;

namespace Aed.Simulation.Experiments;

/// <summary>A method under test: it takes the next sample, and returns its height.</summary>
internal delegate double HeightMethod(in Sample sample);

/// <summary>One of the paper's experiments, and the figures that the paper reports for it.</summary>
/// <param name="IsLong">Hours long, so it is run for fewer seeds.</param>
internal sealed record Experiment(
    string Name, Route Route, double? PaperStepErrorM, double PaperCumulativeError, bool IsLong = false)
{
    public static IReadOnlyList<Experiment> All { get; } =
    [
        new("paper-flight", Scenarios.PaperFlight, 0.005, 0.017),
        new("paper-floors", Scenarios.PaperFloors, null, 0.02),
        new("paper-12-hours", Scenarios.PaperTwelveHours, null, 0.02, IsLong: true),
        new("paper-platform", Scenarios.PaperPlatform, 0.02, 0.02),
    ];

    /// <summary>Plays the route once, to all the methods at the same time.</summary>
    public IReadOnlyList<Trial> Run(
        SimulationSettings settings, IEnumerable<HeightMethod> methods, CancellationToken cancellation = default)
    {
        Trial[] trials = [.. methods.Select(method => new Trial(method))];
        foreach (var (sample, truth) in Simulator.Run(Route, settings, cancellation))
        {
            foreach (var trial in trials)
            {
                trial.Add(sample, truth);
            }
        }

        return trials;
    }
}
