using Aed.Simulation.Routes;

namespace Aed.Simulation;

internal sealed record Scenario(string Name, string Description, Route Route);

/// <summary>The named routes. Marks stand where a height is worth checking.</summary>
internal static class Scenarios
{
    /// <summary>Where a measured climb starts.</summary>
    public const string BottomMark = "climb-start";

    /// <summary>Where it has ended, and the estimate has had time to settle.</summary>
    public const string TopMark = "climb-end";

    private const double AlignmentS = 5;
    private const double StoreyM = 3.4;
    private const double HourS = 3600;

    private static readonly Route Start = new Route().Stand(AlignmentS);

    /// <summary>The heights of the paper's four floors.</summary>
    public static IReadOnlyList<double> PaperFloorHeightsM { get; } = [0, 4.31, 7.77, 11.23];

    /// <summary>Twenty risers of 14.5 cm, with one level stride on the middle landing.</summary>
    public static Route PaperFlight { get; } =
        Start.Mark(BottomMark).Stairs(1.45, 0.145).Walk(1).Stairs(1.45, 0.145).Stand(3).Mark(TopMark);

    /// <summary>About five minutes: up three storeys by stairs, with a corridor on each, and down by elevator.</summary>
    public static Route PaperFloors { get; } = Start.Then(PaperLap());

    /// <summary>Three 20-minute walks of three laps each, with the device on a desk in between.</summary>
    public static Route PaperTwelveHours { get; } = Start
        .Then(PaperWalk()).OnDeskUntil(35 * HourS / 6)
        .Then(PaperWalk()).OnDeskUntil(35 * HourS / 3)
        .Then(PaperWalk()).HoldUntil(12 * HourS);

    public static Route PaperPlatform { get; } =
        Start.Mark(BottomMark).UnequalSteps(0.12, 0.24, 0.40, 0, -0.22, -0.36, -0.18).Stand(3).Mark(TopMark);

    public static IReadOnlyList<Scenario> All { get; } =
    [
        new("paper-flight", "A 2.9 m flight of 14.5 cm risers", PaperFlight),
        new("paper-floors", "Storeys of 4.31, 3.46 and 3.46 m, up by stairs and down by elevator", PaperFloors),
        new("paper-12-hours", "Three 20-minute walks of those floors in 12 hours", PaperTwelveHours),
        new("paper-platform", "Steps of +0.12, +0.24, +0.40, 0, -0.22, -0.36 and -0.18 m", PaperPlatform),
        new("level", "Walking, turning, running, shuffling and crawling on one floor",
            Start.Repeat(4, side => side.Walk(20).Turn(90)).Run(40).Stand(5).Shuffle(10).Crawl(8).Stand(5)),
        new("stairs", "Two storeys up and down", UpAndDown(StairGait.Alternating)),
        new("step-to", "The same with both feet on each tread", UpAndDown(StairGait.StepTo)),
        new("two-at-a-time", "The same, two treads at a time", UpAndDown(StairGait.TwoAtATime)),
        new("running-stairs", "The same at a run", UpAndDown(StairGait.Running)),
        new("elevator", "Nine floors up, one down, then eight down", Between(
            ride => ride.Elevator(9 * StoreyM).Walk(10, 360).Elevator(-StoreyM).Walk(10, 360).Elevator(-8 * StoreyM))),
        new("escalator", "5 m up and down", Between(ride => ride.Escalator(5).Walk(15, 180).Escalator(-5))),
        new("ramp", "A storey up and down at one in twelve", Between(ramp => ramp.Ramp(StoreyM).Walk(15, 180).Ramp(-StoreyM))),
        new("ladder", "6 m up and down", Between(climb => climb.Ladder(6).Walk(15, 360).Ladder(-6))),
        new("rests", "Standing, sitting, lying on a bed, and the device on a desk",
            Between(rest => rest.Stand(60).Walk(5).Sit(60).Walk(5).Lie(300, onBed: true).Walk(5).OnDesk(600))),
        new("fall", "A trip, a minute on the floor, and getting up", Between(fall => fall.Fall().Lie(60))),
        new("fall-through-floor", "A drop of one storey", Start.Walk(20).FallThroughFloor(StoreyM).Lie(60)),
        new("carried", "A collapse, then two storeys down on a stretcher",
            Start.Walk(20).Fall(FallKind.Slump).Lie(40).Carried(20, -2 * StoreyM).Lie(30)),
        new("fan", "A 45 Pa fan starts in a corridor and blows through a climb",
            Between(climb => climb.With(Fault.Fan(45, 90)).Walk(30).Storey(StoreyM).Walk(100, 360))),
        new("pressure-faults", "Warm-up, doors and limb spikes around a climb", new Route().With(Fault.WarmUp()).Then(Between(
            climb => climb.With(Fault.Door()).Walk(20)
                .With(Fault.LimbSpikes(60)).Storey(StoreyM).With(Fault.Door(-30)).Walk(60)))),
        new("magnet", "A square walked past a 40 µT disturbance",
            Start.Walk(20).Turn(90).With(Fault.Magnet(40, 20)).Repeat(3, side => side.Walk(20).Turn(90)).Stand(5)),
        new("dead-barometer", "Stairs and an elevator after the barometer dies", AfterFault(Fault.DeadBarometer())),
        new("dead-imu", "Stairs and an elevator after the IMU dies", AfterFault(Fault.DeadImu())),
    ];

    public static Scenario? Find(string name) => All.FirstOrDefault(scenario => scenario.Name == name);

    private static Route Between(Func<Route, Route> middle) => middle(Start.Walk(20)).Walk(20).Stand(5);

    private static Route UpAndDown(StairGait gait) => Between(route => route.Mark(BottomMark)
        .Repeat(2, up => up.Storey(StoreyM, gait: gait)).Walk(20, 360).Mark(TopMark)
        .Repeat(2, down => down.Storey(-StoreyM, gait: gait)));

    private static Route AfterFault(Fault fault) =>
        Between(route => route.With(fault).Repeat(2, up => up.Storey(StoreyM)).Walk(20, 360).Elevator(-2 * StoreyM));

    private static Route PaperWalk() => new Route().Stand(AlignmentS).Repeat(3, lap => lap.Then(PaperLap()).Stand(100));

    private static Route PaperLap()
    {
        var lap = Corridor().Mark(BottomMark);
        for (int floor = 1; floor < PaperFloorHeightsM.Count; floor++)
        {
            lap = lap.Storey(PaperFloorHeightsM[floor] - PaperFloorHeightsM[floor - 1], 0.145).Then(Corridor());
        }

        return lap.Mark(TopMark).Elevator(-PaperFloorHeightsM[^1], speedMps: 1).Walk(8, 360).Stand(3);
    }

    private static Route Corridor() => new Route().Repeat(2, way => way.Walk(25).Turn(180));
}
