using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

internal enum StairGait
{
    /// <summary>One foot on each tread.</summary>
    Alternating,

    /// <summary>Both feet on each tread.</summary>
    StepTo,

    TwoAtATime,

    Running,
}

/// <summary>Changing height on foot. A negative rise goes down.</summary>
internal static class ClimbingSegments
{
    private const double UsualRiserM = 0.17;
    private const double TreadM = 0.29;
    private const double RungM = 0.3;

    /// <summary>One straight flight, with the whole number of equal risers that is nearest to the given size.</summary>
    public static Route Stairs(
        this Route route, double riseM, double riserM = UsualRiserM, StairGait gait = StairGait.Alternating) =>
        route.Then(walker => walker.GetUp().Concat(Flight(walker, riseM, riserM, gait)));

    /// <summary>Two flights, each followed by a landing that turns back, ending above or below the start.</summary>
    public static Route Storey(
        this Route route, double riseM, double riserM = UsualRiserM, StairGait gait = StairGait.Alternating) =>
        route.Repeat(2, half => half.Stairs(riseM / 2, riserM, gait).Landing());

    /// <summary>Two short strides that turn back, to the left.</summary>
    public static Route Landing(this Route route) => route.Walk(1.8, turnDeg: 180);

    /// <summary>One stride for each given rise of the instrumented foot.</summary>
    public static Route UnequalSteps(this Route route, params double[] risesM) => route.Then(walker => walker.GetUp().Concat(
        risesM.Select(riseM => walker.Stride(riseM == 0
            ? new StridePlan(Gait.Level, Motion.Walking, walker.StrideS, 2 * TreadM, Vigour: 0.6)
            : StairStride(walker, riseM, treads: 2)))));

    public static Route Ladder(this Route route, double riseM) =>
        route.Then(walker => walker.GetUp().Concat(Rungs(walker, riseM)));

    private static IEnumerable<Move> Flight(Walker walker, double riseM, double riserM, StairGait gait)
    {
        int risers = Math.Max(1, (int)Math.Round(Math.Abs(riseM) / riserM));
        int perStride = gait switch { StairGait.StepTo => 1, StairGait.TwoAtATime => 4, _ => 2 };
        for (int done = 0; done < risers; done += perStride)
        {
            int treads = Math.Min(perStride, risers - done);
            var plan = StairStride(walker, riseM * treads / risers, treads);
            yield return walker.Stride(gait switch
            {
                StairGait.StepTo => plan with { Vigour = StepToVigour(walker.Wearer, riseM) },
                StairGait.TwoAtATime => plan with { DurationS = 1.15 * plan.DurationS, Vigour = riseM > 0 ? 1.25 : 1.1 },
                StairGait.Running => plan with { DurationS = 0.62 * plan.DurationS },
                _ => plan,
            });
            if (gait == StairGait.StepTo)
            {
                var feetTogether = walker.Pose with { Tilt = new Tilt(-7) };
                yield return new RestMove(
                    plan.Motion, walker.Random.Between(0.4, 0.8), feetTogether, RestMove.StandingSwayDeg, walker.Random);
            }
        }
    }

    /// <summary>
    /// The knee that lifts the body, or lowers it, bends the more: the leader going up, the follower going down.
    /// </summary>
    private static double StepToVigour(Wearer wearer, double riseM) => wearer.LeadsWithDevice == riseM > 0 ? 0.85 : 0.6;

    private static StridePlan StairStride(Walker walker, double riseM, int treads) => riseM > 0
        ? new StridePlan(Gait.Ascent, Motion.StairsUp, 1.08 * walker.StrideS, treads * TreadM, riseM)
        : new StridePlan(Gait.Descent, Motion.StairsDown, 0.92 * walker.StrideS, treads * TreadM, riseM);

    private static IEnumerable<Move> Rungs(Walker walker, double riseM)
    {
        int strides = Math.Max(1, (int)Math.Round(Math.Abs(riseM) / (2 * RungM)));
        double strideRiseM = riseM / strides;

        // A ladder leans at one in four, and is climbed down backwards.
        var plan = new StridePlan(Gait.Ascent, Motion.Ladder, 1.7 * walker.StrideS, strideRiseM / 4, strideRiseM, Vigour: 0.7);
        return Enumerable.Repeat(plan, strides).Select(walker.Stride);
    }
}
