namespace Aed.Tracking.Space;

/// <summary>A site's plans and ports, indexed once and shared by everyone who is tracked in it.</summary>
internal sealed class Building
{
    private const double EntranceRadiusM = 2;
    private const double ElevatorRadiusM = 1.5;
    private const double StairsRadiusM = 3;

    private readonly Dictionary<int, FloorLayout> _layouts;

    /// <param name="plans">By level.</param>
    public Building(Site? site, IReadOnlyDictionary<int, FloorPlan> plans)
    {
        Site = site;
        Plans = plans;
        _layouts = plans.Keys.Union(site?.Floors.Select(floor => floor.Level) ?? []).ToDictionary(level => level, LayOut);
    }

    public Site? Site { get; }

    public IReadOnlyDictionary<int, FloorPlan> Plans { get; }

    public IEnumerable<int> Levels => _layouts.Keys;

    /// <summary>Reads the plans that the site names.</summary>
    public static Building Load(Site site) => new(site, LoadPlans(site));

    public static Dictionary<int, FloorPlan> LoadPlans(Site site) => site.Floors
        .Where(floor => floor.PlanPath is not null)
        .ToDictionary(floor => floor.Level, floor => FloorPlan.Load(floor.PlanPath!));

    public FloorLayout LayoutOf(int level) => _layouts.GetValueOrDefault(level, FloorLayout.Open);

    /// <summary>The ports of a floor at which someone may have arrived from another, by the given way if one fits.</summary>
    public IReadOnlyList<Port> PortsBetween(int fromLevel, int toLevel, ConnectorKind? way)
    {
        var ports = LayoutOf(toLevel).Ports.Where(port => port.Reaches(fromLevel)).ToList();
        return ports.Exists(port => port.Kind == way) ? ports.FindAll(port => port.Kind == way) : ports;
    }

    private static IEnumerable<Port> DrawnPorts(FloorPlan plan) =>
        from shape in plan.Shapes
        let kind = ConnectorKindOf(shape.Kind)
        where kind is not null
        let box = shape.Geometry.EnvelopeInternal
        let radiusM = Math.Max(RadiusOf(kind.Value), box.Diameter / 2)
        select new Port(kind, new PlanPoint(box.Centre.X, box.Centre.Y), radiusM) { Footprint = box.Area > 0 ? box : null };

    private static ConnectorKind? ConnectorKindOf(ShapeKind kind) => kind switch
    {
        ShapeKind.Stairs => ConnectorKind.Stairs,
        ShapeKind.Elevator => ConnectorKind.Elevator,
        ShapeKind.Escalator => ConnectorKind.Escalator,
        _ => null,
    };

    private static double RadiusOf(ConnectorKind kind) => kind == ConnectorKind.Elevator ? ElevatorRadiusM : StairsRadiusM;

    private FloorLayout LayOut(int level)
    {
        var plan = Plans.GetValueOrDefault(level);
        List<Port> drawn = plan is null ? [] : [.. DrawnPorts(plan)];
        List<Port> ports = [];
        foreach (var connector in Site?.Connectors ?? [])
        {
            if (connector.At is { } at && connector.Levels.Contains(level))
            {
                // The site knows which floors it serves, and the plan how large it is.
                var shape = drawn.Find(other => other.Kind == connector.Kind && other.At.DistanceM(at) < other.RadiusM);
                var port = shape ?? new Port(connector.Kind, at, RadiusOf(connector.Kind));
                ports.Add(port with { At = at, Levels = connector.Levels });
                drawn.Remove(port);
            }
        }

        ports.AddRange(drawn);
        if (Site?.PlanFrame is { } frame)
        {
            ports.AddRange(Site.Entrances
                .Where(entrance => entrance.Level == level)
                .Select(entrance => new Port(null, frame.ToPlan(entrance.Position), EntranceRadiusM)));
        }

        return new FloorLayout(plan is null ? null : new WalkableArea(plan), ports);
    }
}
