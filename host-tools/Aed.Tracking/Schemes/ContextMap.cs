using Aed.Recordings;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Schemes;

[Flags]
internal enum Radios
{
    None = 0,
    Wifi = 1,
    Ble = 2,
    Gps = 4,
}

/// <summary>A floor, or the outdoors when Level is null.</summary>
internal readonly record struct Context(int? Level)
{
    public static Context Outdoors => new(null);
}

/// <summary>
/// Jäger's positioning context map: which radios locate people in each context, and which contexts meet at a port.
/// </summary>
internal sealed class ContextMap
{
    public const Radios AllRadios = Radios.Wifi | Radios.Ble | Radios.Gps;

    private readonly Dictionary<(int Level, Radios Radio), Fingerprinter> _fingerprinters = [];
    private readonly Dictionary<int, MagneticMap> _magnetism = [];
    private readonly Radios _outdoorRadios;

    /// <param name="allowed">The radios that may be used at all.</param>
    public ContextMap(Building building, RadioMap? radioMap, Radios allowed = AllRadios)
    {
        Building = building;
        _outdoorRadios = building.Site?.PlanFrame is null ? Radios.None : allowed & Radios.Gps;
        foreach (var layer in radioMap?.Layers ?? [])
        {
            var radio = RadioOf(layer.Radio) & allowed & RadiosAllowedBy(building.Site?.FindFloor(layer.Level)?.Scheme);
            if (radio != Radios.None)
            {
                _fingerprinters[(layer.Level, radio)] = new Fingerprinter(layer, building.Plans.ContainsKey(layer.Level));
            }
        }

        foreach (var layer in radioMap?.MagneticLayers ?? [])
        {
            if (RadiosOf(new Context(layer.Level)) != Radios.None)
            {
                _magnetism[layer.Level] = new MagneticMap(layer);
            }
        }

        var levels = building.Levels.Union(radioMap?.Layers.Select(layer => layer.Level) ?? []).DefaultIfEmpty(0);
        var floors = levels.Order().Select(level => new Context(level));
        Contexts = [.. _outdoorRadios == Radios.None ? floors : floors.Append(Context.Outdoors)];
        double? offsetDeg = radioMap?.CompassOffsetDeg ?? building.Site?.PlanFrame?.BearingDeg;
        CompassOffsetRad = offsetDeg is { } known ? double.DegreesToRadians(known) : null;
    }

    public Building Building { get; }

    public IReadOnlyList<Context> Contexts { get; }

    /// <summary>Added to a compass heading, it gives a plan heading. Null if nothing says where north is.</summary>
    public double? CompassOffsetRad { get; }

    /// <summary>Those that locate people in any context.</summary>
    public Radios UsableRadios => RadiosOf(Contexts);

    public static Radios RadioOf(RadioKind kind) => kind == RadioKind.Wifi ? Radios.Wifi : Radios.Ble;

    /// <summary>The context's scheme: steps, and these radios.</summary>
    public Radios RadiosOf(Context context) => context.Level is { } level
        ? Mapped(level, Radios.Wifi) | Mapped(level, Radios.Ble)
        : _outdoorRadios;

    public Radios RadiosOf(IEnumerable<Context> contexts) =>
        contexts.Aggregate(Radios.None, (radios, context) => radios | RadiosOf(context));

    public RadioMatch? Match(Context context, RadioScan scan) =>
        context.Level is { } level ? _fingerprinters.GetValueOrDefault((level, RadioOf(scan.Kind)))?.Match(scan) : null;

    public FloorLayout LayoutOf(Context context) => context.Level is { } level
        ? Building.LayoutOf(level) with { Magnetism = _magnetism.GetValueOrDefault(level) }
        : FloorLayout.Open;

    /// <summary>The ways out of a context, each with a context that it leads to.</summary>
    public IEnumerable<(Port Port, Context To)> ExitsOf(Context from) =>
        Contexts.Where(to => to != from).SelectMany(to => PortsJoining(from, to).Select(port => (port, to)));

    private static Radios RadiosAllowedBy(FloorScheme? scheme) => scheme switch
    {
        FloorScheme.Wifi => Radios.Wifi,
        FloorScheme.Ble => Radios.Ble,
        FloorScheme.Steps => Radios.None,
        _ => Radios.Wifi | Radios.Ble,
    };

    private IEnumerable<Port> PortsJoining(Context from, Context to) => (from.Level, to.Level) is (not null, { } toLevel)
        ? LayoutOf(from).Ports.Where(port => port.Reaches(toLevel))
        : LayoutOf(from.Level is null ? to : from).Entrances;

    private Radios Mapped(int level, Radios radio) => _fingerprinters.ContainsKey((level, radio)) ? radio : Radios.None;
}
