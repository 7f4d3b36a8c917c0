using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;
using Aed.Sites;
using static Aed.Cli.Commands.Demo.DemoBuilding;

namespace Aed.Cli.Commands.Demo;

/// <summary>A demo wearer. Their route starts on the ground floor, and returns there to begin again.</summary>
internal sealed record Role(string Name, PlanPoint Start, Func<Route, Route> Lap)
{
    public IReadOnlyList<int> RestrictedFloors { get; init; } = [];
}

/// <summary>Who does what in each profile's demo. Marks on a route cue what no sensor would show.</summary>
internal static class DemoCast
{
    public const string OutOfReach = "out of reach";
    public const string Helpless = "helpless";
    private const string Well = "well";
    private const double HelplessS = 240;

    public static PlanPoint AlarmRoom { get; } = Room(3, isNorth: true);

    public static IReadOnlyList<Role> For(Profile profile) => profile switch
    {
        Profile.Fire =>
        [
            new("Engine 1 nozzle", StairFoot, route => route.Climb(4).Search(3, 1).Climb(-4)),
            new("Ladder 2 search", Doorway, route => route
                .Ride(3).Enter(AlarmRoom).Mark(Helpless).Lie(HelplessS).Mark(Well).Stand(3).Ride(-3).Enter(Doorway)),
            new("Rescue 3 entry", StairFoot, route => route.VisitBasement()),
            new("Engine 1 officer", Doorway, route => route.Climb(2).Search(4).Climb(2).Search(2, 0).Climb(-4).Enter(Doorway)),
            new("Safety officer", Doorway, route => route.Search(2, 0, 3).Enter(Doorway)),
        ],
        Profile.Care =>
        [
            new("Room 103", StairFoot, route => route.Climb(1).Enter(Room(1, isNorth: true)).Sit(150).Stand(3).Climb(-1)),
            new("Room 207", Doorway, route => route
                .Ride(2).Enter(AlarmRoom).Mark(Helpless).Fall().Lie(HelplessS).Mark(Well).Stand(3).Ride(-2).Enter(Doorway)),
            new("Room 305", Doorway, route => route.Stand(25).VisitBasement().Enter(Doorway).Sit(300).Stand(3))
            {
                RestrictedFloors = [-1],
            },
            new("Room 409", Doorway, route => route
                .Stand(15).Ride(4).Enter(Room(4, isNorth: true)).Sit(200).Stand(3).Ride(-4).Enter(Doorway)),
        ],
        _ =>
        [
            new("Stair walk", StairFoot, route => route.Climb(3).Stand(4).Climb(-3).Stand(4)),
            new("Elevator ride", Doorway, route => route.Ride(4).Search(4).Ride(-4).Enter(Doorway)),
            new("Range test", StairFoot, route => route.VisitBasement()),
        ],
    };

    private static Route Climb(this Route route, int storeys) =>
        route.Enter(StairFoot).Face(90).Repeat(Math.Abs(storeys), flight => flight.Storey(Math.Sign(storeys) * StoreyM));

    private static Route Ride(this Route route, int storeys) => route.Enter(ElevatorCar).Face(90).Elevator(storeys * StoreyM);

    /// <summary>Looks into these rooms, on alternate sides.</summary>
    private static Route Search(this Route route, params int[] rooms) =>
        rooms.Index().Aggregate(route, (sofar, room) => sofar.Enter(Room(room.Item, isNorth: room.Index % 2 == 0)).Stand(4));

    private static Route VisitBasement(this Route route) =>
        route.Climb(-1).Enter(Room(4, isNorth: false)).Mark(OutOfReach).Search(1, 0, 2).Mark(Well).Climb(1).Search(4, 1, 3, 0);

    /// <summary>Goes to a place on this floor by way of the corridor, unless already there.</summary>
    private static Route Enter(this Route route, PlanPoint place) => route.Then(walker =>
    {
        const double NearM = 1;
        bool isThere = double.Hypot(walker.Pose.XM - place.XM, walker.Pose.YM - place.YM) < NearM;
        var way = isThere
            ? new Route()
            : new Route().WalkTo(walker.Pose.XM, CorridorYM).WalkTo(place.XM, CorridorYM).WalkTo(place.XM, place.YM);
        return way.Expand(walker);
    });
}
