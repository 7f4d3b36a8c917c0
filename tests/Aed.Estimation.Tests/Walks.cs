using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Estimation.Tests;

/// <summary>Pieces of route, and the figures that the tests print.</summary>
internal static class Walks
{
    public static Route Start { get; } = new Route().Stand(4).Walk(15);

    public static Route StartWithoutBarometer { get; } = new Route().With(Fault.DeadBarometer()).Then(Start);

    public static Route Finish(this Route route) => route.Walk(20).Stand(3);

    public static Route TwoStoreys(this Route route, int direction, StairGait gait = StairGait.Alternating) =>
        route.Repeat(2, storey => storey.Storey(direction * Trial.StoreyM, gait: gait));

    public static double MeanErrorM(this List<Trial> trials) => trials.Average(trial => Math.Abs(trial.ErrorM));

    public static double MostErrorM(this List<Trial> trials) => trials.Max(trial => Math.Abs(trial.ErrorM));

    public static string Figures(this List<Trial> trials, string name) =>
        $"{name}: error mean {trials.MeanErrorM():F2} m, worst {trials.MostErrorM():F2} m; "
        + $"sigma {trials.Average(trial => trial.Estimate.SigmaM):F2} m"
        + (trials[0].Estimate.HasFloor ? FloorFigures(trials) : "");

    /// <summary>What must hold on every route, however it ends.</summary>
    public static void AssertHonest(this List<Trial> trials) => Assert.All(trials, trial =>
    {
        Assert.Equal(0, trial.CertainButWrongS);
        Assert.InRange(Math.Abs(trial.ErrorM), 0, 3.5 * trial.Estimate.SigmaM);
    });

    private static string FloorFigures(List<Trial> trials) =>
        $"; floor right {trials.Count(t => t.IsOnRightFloor)}, "
        + $"certain {trials.Count(t => t.Estimate.IsFloorCertain)} of {trials.Count}";
}
