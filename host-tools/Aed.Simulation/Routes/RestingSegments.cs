using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

internal enum FallKind
{
    Forward,
    Backward,
    Sideways,

    /// <summary>The knees give way, with little impact.</summary>
    Slump,
}

/// <summary>Resting and falling. Any segment that needs the wearer on their feet gets them up first.</summary>
internal static class RestingSegments
{
    private const double BedHeightM = 0.5;
    private const double DeskHeightM = 0.7;

    public static Route Stand(this Route route, double durationS) => route.Then(walker => walker.GetUp()).Hold(durationS);

    public static Route Sit(this Route route, double durationS) =>
        route.Then(walker => walker.Adopt(Motion.Sitting, new Tilt(walker.Random.Between(-15, 30), 4))).Hold(durationS);

    /// <summary>Lies down gently, or stays down after a fall.</summary>
    public static Route Lie(this Route route, double durationS, bool onBed = false) => route
        .Then(walker => walker.Adopt(Motion.Lying, new Tilt(86, 0, walker.Random.Between(-40, 40)), onBed ? BedHeightM : 0))
        .Hold(durationS);

    /// <summary>Takes the device off and leaves it on a desk.</summary>
    public static Route OnDesk(this Route route, double durationS) => route.PutOnDesk().Hold(durationS);

    /// <summary>Leaves the device on a desk until this time after the start of the route.</summary>
    public static Route OnDeskUntil(this Route route, double timeS) => route.PutOnDesk().HoldUntil(timeS);

    /// <summary>Stays as the last segment left the wearer.</summary>
    public static Route Hold(this Route route, double durationS) => route.Then(walker => Rest(walker, durationS));

    public static Route HoldUntil(this Route route, double timeS) => route.Then(walker => Rest(walker, timeS - walker.ElapsedS));

    /// <summary>Falls to the floor. Follow it with Lie to stay there.</summary>
    public static Route Fall(this Route route, FallKind kind = FallKind.Forward) => route.Then(walker => [Topple(walker, kind)]);

    /// <summary>Drops freely to a lower floor and collapses there.</summary>
    public static Route FallThroughFloor(this Route route, double dropM) =>
        route.Then(walker => [FallMove.Drop(walker.Pose, dropM, stoppingS: 0.09)]).Fall(FallKind.Backward);

    private static Route PutOnDesk(this Route route) => route.Then(walker =>
        walker.Adopt(Motion.OnDesk, new Tilt(90, 0, -walker.Wearer.StrapAngleDeg), DeskHeightM));

    private static IEnumerable<Move> Rest(Walker walker, double durationS)
    {
        if (durationS <= 0)
        {
            return [];
        }

        var (motion, swayDeg) = walker.Posture switch
        {
            Motion.OnDesk => (Motion.OnDesk, 0),
            Motion.Lying => (Motion.Lying, RestMove.LyingSwayDeg),
            Motion.Sitting => (Motion.Sitting, RestMove.SittingSwayDeg),
            _ => (walker.Posture, RestMove.StandingSwayDeg),
        };
        var pose = motion == Motion.Standing ? walker.Pose with { Tilt = Walker.Upright } : walker.Pose;
        return [new RestMove(motion, durationS, pose, swayDeg, walker.Random)];
    }

    private static FallMove Topple(Walker walker, FallKind kind)
    {
        var random = walker.Random;
        double flatDeg = random.Between(72, 92);
        var (tilt, slideM) = kind switch
        {
            FallKind.Forward => (new Tilt(-flatDeg, 0, random.Normal(15)), -0.15),
            FallKind.Backward => (new Tilt(flatDeg, 0, random.Normal(15)), 0.35),
            FallKind.Sideways => (new Tilt(random.Normal(15), flatDeg * random.Sign()), 0),
            _ => (new Tilt(-flatDeg, random.Normal(15)), 0),
        };
        walker.Posture = Motion.Lying;
        var end = walker.Pose.Advanced(slideM, 0) with { Tilt = tilt, LiftM = 0 };
        return kind == FallKind.Slump
            ? new FallMove(walker.Pose, end, random.Between(0.9, 1.5), random.Between(0.08, 0.2))
            : new FallMove(walker.Pose, end, random.Between(0.45, 0.8), random.Between(0.03, 0.07));
    }
}
