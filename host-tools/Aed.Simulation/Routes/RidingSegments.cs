using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

/// <summary>Changing height without striding. A negative rise goes down.</summary>
internal static class RidingSegments
{
    private const double DoorsS = 4;
    private const double ElevatorJerkS = 0.8;
    private const double EscalatorClimbMps = 0.25;
    private const double EscalatorRunPerRise = 1.732;
    private const double BearerSpeedMps = 0.6;
    private const double BearerClimbMps = 0.15;

    /// <summary>Stands while the doors close, rides, and stands while they open.</summary>
    public static Route Elevator(this Route route, double riseM, double speedMps = 1.5, double accelerationMps2 = 0.8)
    {
        // A short trip never reaches full speed.
        double distanceM = Math.Abs(riseM);
        double jerkMps = accelerationMps2 * ElevatorJerkS;
        double topMps = Math.Min(speedMps, (Math.Sqrt((jerkMps * jerkMps) + (4 * accelerationMps2 * distanceM)) - jerkMps) / 2);
        var travel = new Travel(distanceM / topMps, topMps / accelerationMps2, ElevatorJerkS);
        var motion = riseM > 0 ? Motion.ElevatorUp : Motion.ElevatorDown;
        return riseM == 0
            ? route.Stand(2 * DoorsS)
            : route.Stand(DoorsS).Ride(motion, 0, riseM, travel, new Shake(7, 0.05)).Stand(DoorsS);
    }

    /// <summary>Stands on a 30° escalator running at 0.5 m/s.</summary>
    public static Route Escalator(this Route route, double riseM) => route.Stand(0.3).Ride(
        riseM > 0 ? Motion.EscalatorUp : Motion.EscalatorDown,
        Math.Abs(riseM) * EscalatorRunPerRise,
        riseM,
        new Travel(Math.Max(Math.Abs(riseM) / EscalatorClimbMps, 0.1), 1.5, 0.5),
        new Shake(5, 0.12));

    /// <summary>Is lifted to a stretcher's height, and carried level or on stairs.</summary>
    public static Route Carried(this Route route, double distanceM, double riseM = 0) => route
        .Then(walker => walker.Adopt(Motion.Carried, new Tilt(80), liftM: 0.7))
        .Ride(
            Motion.Carried,
            distanceM,
            riseM,
            new Travel(Math.Max(1, Math.Max(distanceM / BearerSpeedMps, Math.Abs(riseM) / BearerClimbMps)), 1, 0.5),
            new Shake(1.6, 1.5, RockingDeg: 3));

    private static Route Ride(this Route route, Motion motion, double forwardM, double riseM, Travel travel, Shake shake) =>
        route.Then(
            walker => [new RideMove(motion, walker.Pose, walker.Pose.Advanced(forwardM, riseM), travel, shake, walker.Random)]);
}
