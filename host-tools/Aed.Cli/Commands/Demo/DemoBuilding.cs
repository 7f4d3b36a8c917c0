using System.Text;
using Aed.Common;
using Aed.Sites;
using NetTopologySuite.Geometries;

namespace Aed.Cli.Commands.Demo;

/// <summary>
/// An imaginary building with a basement and five floors, 36 by 14 m. Rooms line a corridor that runs east;
/// the stairs are in the north-east corner, and the elevator and the entrance on the south side.
/// </summary>
internal static class DemoBuilding
{
    public const double StoreyM = 3.2;
    public const double LengthM = 36;
    public const double CorridorYM = 7;

    public static readonly PlanPoint Doorway = new(27, 0.8);
    public static readonly PlanPoint ElevatorCar = new(31.5, 4.3);

    /// <summary>Where each floor's flights begin and end, facing north.</summary>
    public static readonly PlanPoint StairFoot = new(34.5, 9.6);

    private const double DepthM = 14;
    private const double CorridorHalfWidthM = 1.2;
    private const double RoomWidthM = 6;
    private const double DoorWidthM = 1.4;
    private const int RoomsPerSide = 5;

    private static readonly int[] Levels = [-1, 0, 1, 2, 3, 4];
    private static readonly PlanFrame Frame = new(new GeoPoint(40, -100));

    /// <summary>The middle of a room, counted from the west end.</summary>
    public static PlanPoint Room(int index, bool isNorth) => new((index + 0.5) * RoomWidthM, isNorth ? 11 : 3);

    /// <summary>Writes the site and its plans as the files that a real console reads, and reads them back.</summary>
    public static Site Create(string folder)
    {
        Directory.CreateDirectory(folder);
        var site = new Site
        {
            Name = "Demo House",
            Address = new CivicAddress { HouseNumber = "1", Street = "Example Street", City = "Example City", Country = "US" },
            Position = Frame.ToWgs84(LengthM / 2, DepthM / 2),
            RadiusM = Math.Ceiling(double.Hypot(LengthM, DepthM) / 2),
            Datum = new EllipsoidHeight(700, 0.5),
            PlanFrame = Frame,
            Floors = [.. Levels.Select(level => CreateFloor(level, folder))],
            Entrances = [new Entrance(0, Frame.ToWgs84(Doorway.XM, Doorway.YM), "the main door")],
            Connectors = [new(ConnectorKind.Stairs, Levels, StairFoot), new(ConnectorKind.Elevator, Levels, ElevatorCar)],
        };
        string path = Path.Combine(folder, "site.json");
        SiteFile.Save(site, path);
        return SiteFile.Load(path);
    }

    private static Floor CreateFloor(int level, string folder)
    {
        string? label = level switch { -1 => "B", 0 => "G", _ => null };
        string path = Path.Combine(folder, $"floor{level}.geojson");
        var plan = new FloorPlan([.. Shapes(level, label)]);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(plan.ToGeoJson())));
        return new Floor
        {
            Level = level,
            Label = label,
            HeightM = Math.Round(level * StoreyM, 1),
            Landings = 1,
            PlanPath = path,
        };
    }

    private static IEnumerable<PlanShape> Shapes(int level, string? label)
    {
        const double SouthWallYM = CorridorYM - CorridorHalfWidthM;
        const double NorthWallYM = CorridorYM + CorridorHalfWidthM;
        const double CoreXM = RoomsPerSide * RoomWidthM;
        const double CoreMiddleXM = (CoreXM + LengthM) / 2;
        const double ShaftSouthYM = 2.8;
        const double StairsWestXM = 32;

        yield return new PlanShape(ShapeKind.Outline, Box(0, LengthM, 0, DepthM));
        yield return new PlanShape(ShapeKind.Block, Box(CoreXM, LengthM, 0, ShaftSouthYM));
        yield return new PlanShape(ShapeKind.Block, Box(CoreMiddleXM, LengthM, ShaftSouthYM, SouthWallYM));
        yield return new PlanShape(ShapeKind.Block, Box(CoreXM, StairsWestXM, NorthWallYM, DepthM));
        var spaces = new List<IEnumerable<PlanShape>>
        {
            Walled(ShapeKind.Elevator, null, CoreXM, CoreMiddleXM, SouthWallYM, ShaftSouthYM, ElevatorCar.XM),
            Walled(ShapeKind.Stairs, "Stairs", StairsWestXM, LengthM, NorthWallYM, DepthM, StairFoot.XM),
        };
        for (int index = 0; index < RoomsPerSide; index++)
        {
            var (westXM, eastXM, doorXM) = (index * RoomWidthM, (index + 1) * RoomWidthM, Room(index, isNorth: true).XM);
            string prefix = label ?? $"{level}";
            string southName = level == 0 && doorXM == Doorway.XM ? "Lobby" : $"{prefix}{(2 * index) + 2:00}";
            spaces.Add(Walled(ShapeKind.Room, $"{prefix}{(2 * index) + 1:00}", westXM, eastXM, NorthWallYM, DepthM, doorXM));
            spaces.Add(Walled(ShapeKind.Room, southName, westXM, eastXM, SouthWallYM, 0, doorXM));
        }

        foreach (var shape in spaces.SelectMany(space => space))
        {
            yield return shape;
        }
    }

    /// <summary>A space and the wall around it, which has a gap on the corridor's side.</summary>
    private static IEnumerable<PlanShape> Walled(
        ShapeKind kind, string? name, double westXM, double eastXM, double frontYM, double backYM, double doorXM) =>
    [
        new(kind, Box(westXM, eastXM, frontYM, backYM), name),
        new(ShapeKind.Wall, new LineString(
        [
            new(doorXM - (DoorWidthM / 2), frontYM), new(westXM, frontYM), new(westXM, backYM),
            new(eastXM, backYM), new(eastXM, frontYM), new(doorXM + (DoorWidthM / 2), frontYM),
        ])),
    ];

    private static Geometry Box(double x1M, double x2M, double y1M, double y2M) =>
        GeometryFactory.Default.ToGeometry(new Envelope(x1M, x2M, y1M, y2M));
}
