using Aed.Simulation.Routes;
using Aed.Sites;
using Aed.Tracking.Space;
using NetTopologySuite.Geometries;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>
/// Four floors after the building in Lin's paper: wings of 75 × 18 m and 18 × 42 m with rooms along a corridor, two stairwells
/// and two elevators. The tour follows the paper's: about 1,000 steps through seven rooms, with four floor changes.
/// </summary>
internal static class SimulatedOffice
{
    public const int StartLevel = 3;

    private const double StoreyM = 3.4;
    private const double RoomM = 7.5;
    private const double SouthWallM = 7.8;
    private const double NorthWallM = 10.2;
    private const double WestWallM = 64.8;
    private const double EastWallM = 67.2;
    private const double HallM = 9;
    private const double WingHallM = 66;
    private const double DoorM = 1;
    private const double CabM = 2;
    private const double WestStairsM = 9.5;
    private const double EastStairsM = 54.5;
    private const double WestElevatorM = 17;
    private const double EastElevatorM = 47;

    private static readonly int[] Levels = [0, 1, 2, 3];

    public static Site Site { get; } = new()
    {
        Name = "Simulated office",
        Floors = [.. Levels.Select(level => new Floor { Level = level, HeightM = level * StoreyM })],
        Connectors =
        [
            .. new[] { WestStairsM, EastStairsM }.Select(
                xM => new Connector(ConnectorKind.Stairs, Levels, new PlanPoint(xM + 0.5, 5))),
            .. new[] { WestElevatorM, EastElevatorM }.Select(
                xM => new Connector(ConnectorKind.Elevator, Levels, new PlanPoint(xM, SouthWallM - CabM / 2))),
        ],
    };

    public static FloorPlan Plan { get; } = new([.. Shapes()]);

    public static Route Tour => new Route(DoorOf(5), 15, StartLevel * StoreyM, headingDeg: -90)
        .Stand(5).WalkTo(DoorOf(5), HallM)
        .TakeStairs(EastStairsM, storeys: -2).Visit(4).Visit(1)
        .TakeElevator(WestElevatorM, storeys: 2).Visit(3)
        .TakeElevator(EastElevatorM, storeys: -1).WalkTo(WingHallM, HallM).VisitWing(2).VisitWing(4).WalkTo(WingHallM, HallM)
        .TakeStairs(WestStairsM, storeys: -2).Visit(2).WalkTo(WingHallM, HallM).VisitWing(3)
        .WalkTo(WingHallM, HallM).WalkTo(2, HallM).Stand(3);

    public static Building Build(Site site) => new(site, Levels.ToDictionary(level => level, _ => Plan));

    private static double DoorOf(int room) => room * RoomM + 2;

    private static double WingDoorOf(int room) => NorthWallM + room * RoomM + 9.8;

    private static Route Visit(this Route route, int room) => route
        .WalkTo(DoorOf(room), HallM).WalkTo(DoorOf(room), 12).WalkTo(DoorOf(room) + 3, 16).Stand(3)
        .WalkTo(DoorOf(room), 12).WalkTo(DoorOf(room), HallM);

    private static Route VisitWing(this Route route, int room) => route
        .WalkTo(WingHallM, WingDoorOf(room)).WalkTo(72, WingDoorOf(room)).Stand(3)
        .WalkTo(WingHallM, WingDoorOf(room));

    private static Route TakeStairs(this Route route, double xM, int storeys) => route
        .WalkTo(xM, HallM).WalkTo(xM, 6).Face(-90)
        .Repeat(Math.Abs(storeys), lap => lap.Storey(Math.Sign(storeys) * StoreyM))
        .WalkTo(xM, 6.8).WalkTo(xM, HallM);

    private static Route TakeElevator(this Route route, double xM, int storeys) => route
        .WalkTo(xM, HallM).WalkTo(xM, SouthWallM - CabM / 2).Face(90).Elevator(storeys * StoreyM).WalkTo(xM, HallM);

    private static IEnumerable<PlanShape> Shapes()
    {
        yield return new(ShapeKind.Outline, new Polygon(
            new LinearRing([new(0, 0), new(75, 0), new(75, 60), new(57, 60), new(57, 18), new(0, 18), new(0, 0)])));
        for (int room = 0; room < 10; room++)
        {
            double westM = room * RoomM;
            double doorM = DoorOf(room);
            yield return Walls(westM, 0, westM + RoomM, SouthWallM);
            yield return Door(doorM, SouthWallM);
            if (doorM is WestElevatorM or EastElevatorM)
            {
                yield return Walls(doorM - CabM / 2, SouthWallM - CabM, doorM + CabM / 2, SouthWallM);
            }

            if (westM < WestWallM)
            {
                yield return Walls(westM, NorthWallM, Math.Min(westM + RoomM, WestWallM), 18);
                yield return Door(doorM, NorthWallM);
            }
        }

        yield return new(ShapeKind.Block, Box(EastWallM, NorthWallM, 75, 18));
        for (int room = 0; room < 5; room++)
        {
            double southM = WingDoorOf(room) - 2;
            yield return Walls(57, southM, WestWallM, southM + RoomM);
            yield return Walls(EastWallM, southM, 75, southM + RoomM);
            yield return Door(WestWallM, WingDoorOf(room));
            yield return Door(EastWallM, WingDoorOf(room));
        }
    }

    private static PlanShape Walls(double westM, double southM, double eastM, double northM) =>
        new(ShapeKind.Wall, new LineString(Box(westM, southM, eastM, northM).Coordinates));

    private static PlanShape Door(double xM, double yM) =>
        new(ShapeKind.Door, new Point(xM, yM).Buffer(DoorM / 2, quadrantSegments: 2));

    private static Geometry Box(double westM, double southM, double eastM, double northM) =>
        GeometryFactory.Default.ToGeometry(new Envelope(westM, eastM, southM, northM));
}
