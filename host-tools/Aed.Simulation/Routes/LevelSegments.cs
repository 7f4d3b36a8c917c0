using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

/// <summary>Getting about on one floor, or on a ramp. Distances are met exactly, whatever the wearer's stride.</summary>
internal static class LevelSegments
{
    private const double SharpestStrideTurnRad = 1.6;
    private const double WeakestVigour = 0.4;

    private static readonly Pace Walking = new(Gait.Level, Motion.Walking, LengthScale: 1, TimeScale: 1, Vigour: 1);
    private static readonly Pace Shuffling = new(Gait.Level, Motion.Shuffling, LengthScale: 0.3, TimeScale: 1.15, Vigour: 0.33);
    private static readonly Pace Running = new(Gait.Running, Motion.Running, LengthScale: 1.55, TimeScale: 0.66, Vigour: 1);
    private static readonly Pace Crawling = new(Gait.Crawling, Motion.Crawling, LengthScale: 0.35, TimeScale: 1.2, Vigour: 1);
    private static readonly Pace OnRamp = new(Gait.Level, Motion.Ramp, LengthScale: 0.92, TimeScale: 1.03, Vigour: 0.95);

    /// <summary>Walks, spreading any turn (anticlockwise) evenly over the strides.</summary>
    public static Route Walk(this Route route, double distanceM, double turnDeg = 0) =>
        route.Then(walker => Cover(walker, Walking, distanceM, turnRad: double.DegreesToRadians(turnDeg)));

    /// <summary>Walks straight to a point, turning towards it first.</summary>
    public static Route WalkTo(this Route route, double xM, double yM) => route.Then(walker => Reach(walker, xM, yM));

    /// <summary>Turns on the spot, anticlockwise.</summary>
    public static Route Turn(this Route route, double turnDeg) =>
        route.Then(walker => Cover(walker, Walking, 0, turnRad: double.DegreesToRadians(turnDeg)));

    /// <summary>Turns on the spot to a heading, anticlockwise from east.</summary>
    public static Route Face(this Route route, double headingDeg) =>
        route.Then(walker => Cover(walker, Walking, 0, turnRad: TurnTo(walker, double.DegreesToRadians(headingDeg))));

    public static Route Shuffle(this Route route, double distanceM) => route.Then(walker => Cover(walker, Shuffling, distanceM));

    public static Route Run(this Route route, double distanceM) => route.Then(walker => Cover(walker, Running, distanceM));

    public static Route Crawl(this Route route, double distanceM) => route.Then(walker => Cover(walker, Crawling, distanceM));

    public static Route Ramp(this Route route, double riseM, double slope = 1.0 / 12) =>
        route.Then(walker => Cover(walker, OnRamp, Math.Abs(riseM) / slope, riseM));

    private static double TurnTo(Walker walker, double headingRad) =>
        Math.IEEERemainder(headingRad - walker.Pose.HeadingRad, Math.Tau);

    private static IEnumerable<Move> Reach(Walker walker, double xM, double yM)
    {
        double eastM = xM - walker.Pose.XM;
        double northM = yM - walker.Pose.YM;
        double distanceM = double.Hypot(eastM, northM);
        if (distanceM < 0.01)
        {
            return [];
        }

        double turnRad = TurnTo(walker, Math.Atan2(northM, eastM));
        double walkingTurnRad = Math.Clamp(turnRad, -SharpestStrideTurnRad, SharpestStrideTurnRad);
        double firstM = Math.Min(distanceM, 0.7 * walker.StrideLengthM);
        return Cover(walker, Walking, 0, turnRad: turnRad - walkingTurnRad)
            .Concat(Cover(walker, Walking, firstM, turnRad: walkingTurnRad))
            .Concat(Cover(walker, Walking, distanceM - firstM));
    }

    private static IEnumerable<Move> Cover(Walker walker, Pace pace, double distanceM, double riseM = 0, double turnRad = 0)
    {
        foreach (var move in pace == Crawling ? walker.Adopt(Motion.Crawling, new Tilt(-92)) : walker.GetUp())
        {
            yield return move;
        }

        double usualM = walker.StrideLengthM * pace.LengthScale;
        int strides = (int)Math.Ceiling(Math.Max((distanceM / usualM) - 0.15, Math.Abs(turnRad) / SharpestStrideTurnRad));
        strides = distanceM > 0 ? Math.Max(strides, 1) : strides;
        double leftM = distanceM;
        for (int left = strides; left > 0; left--)
        {
            double lengthM = left == 1 ? leftM : leftM / left * (1 + walker.Random.Normal(0.025));
            leftM -= lengthM;
            double vigour = pace.Vigour * Math.Max(WeakestVigour, Math.Pow(lengthM / usualM, 0.6));
            double strideRiseM = riseM == 0 ? 0 : riseM * lengthM / distanceM;
            yield return walker.Stride(
                new StridePlan(
                    pace.Gait, pace.Motion, walker.StrideS * pace.TimeScale, lengthM, strideRiseM, turnRad / strides, vigour));
        }
    }

    /// <summary>A way of moving, relative to the wearer's ordinary walk.</summary>
    private sealed record Pace(Gait Gait, Motion Motion, double LengthScale, double TimeScale, double Vigour);
}
