using Aed.Common;

namespace Aed.Sites;

/// <summary>A building. Heights share any one datum.</summary>
internal sealed record Site
{
    public required string Name { get; init; }

    /// <summary>Lowest first.</summary>
    public required IReadOnlyList<Floor> Floors { get; init; }

    /// <summary>Names the site in broker topics. Unless set, it is made from the name.</summary>
    public string Id
    {
        get => field ?? SiteId.From(Name);
        init;
    }

    public CivicAddress? Address { get; init; }

    /// <summary>The middle of the building.</summary>
    public GeoPoint? Position { get; init; }

    /// <summary>A circle of this radius about Position holds the whole building.</summary>
    public double? RadiusM { get; init; }

    /// <summary>Where the floors' datum (a height of 0) lies above the WGS84 ellipsoid.</summary>
    public EllipsoidHeight? Datum { get; init; }

    /// <summary>Places plan coordinates on the Earth.</summary>
    public PlanFrame? PlanFrame { get; init; }

    public IReadOnlyList<Entrance> Entrances { get; init; } = [];

    /// <summary>Stairs, elevators and escalators.</summary>
    public IReadOnlyList<Connector> Connectors { get; init; } = [];

    public IReadOnlyList<SiteBeacon> Beacons { get; init; } = [];

    public IReadOnlyList<SiteTag> Tags { get; init; } = [];

    /// <summary>Credit for the data that the site was made from.</summary>
    public string? Attribution { get; init; }

    /// <summary>For a message.</summary>
    public string LevelList => string.Join(", ", Floors.Select(floor => floor.Level));

    public Floor? FindFloor(int level) => Floors.FirstOrDefault(floor => floor.Level == level);

    public Floor RequireFloor(int level) => FindFloor(level)
        ?? throw new UserException($"{Name} has no level {level}. Its levels are {LevelList}.");
}

internal sealed record Floor
{
    public required int Level { get; init; }

    public required double HeightM { get; init; }

    /// <summary>One standard deviation of the height, where it was learnt or assumed rather than surveyed.</summary>
    public double? HeightSigmaM { get; init; }

    /// <summary>What the signs call it, where that differs from the level.</summary>
    public string? Label { get; init; }

    /// <summary>Landings on the stairs between this floor and the next one up.</summary>
    public int? Landings { get; init; }

    /// <summary>The full path of this floor's GeoJSON plan, for FloorPlan.Load.</summary>
    public string? PlanPath { get; init; }

    /// <summary>What positions people on this floor. Unless set, the tracker chooses from its radio map.</summary>
    public FloorScheme? Scheme { get; init; }

    public string DisplayName => Label ?? $"{Level}";
}

internal enum FloorScheme
{
    Wifi,
    Ble,
    Steps,
}

internal sealed record CivicAddress
{
    /// <summary>ISO 3166 alpha-2, in capitals.</summary>
    public string? Country { get; init; }

    /// <summary>State or province.</summary>
    public string? Region { get; init; }

    public string? County { get; init; }

    public string? City { get; init; }

    public string? Street { get; init; }

    public string? HouseNumber { get; init; }

    public string? PostalCode { get; init; }

    /// <summary>One line, for people.</summary>
    public override string ToString()
    {
        string?[] parts = [$"{HouseNumber} {Street}".Trim(), City, $"{Region} {PostalCode}".Trim(), Country];
        return string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }
}

/// <summary>A height above the WGS84 ellipsoid, with one standard deviation.</summary>
internal sealed record EllipsoidHeight(double HeightM, double SigmaM);

internal sealed record Entrance(int Level, GeoPoint Position, string? Name = null);

/// <summary>An NFC tag: whoever touches it is exactly there.</summary>
internal sealed record SiteTag(string Id, int Level, PlanPoint At);

internal enum ConnectorKind
{
    Stairs,
    Elevator,
    Escalator,
}

/// <summary>A way between floors. Levels are those it serves, lowest first.</summary>
internal sealed record Connector(ConnectorKind Kind, IReadOnlyList<int> Levels, PlanPoint? At = null, string? Name = null);

/// <summary>A fixed transmitter. Neither iBeacon nor Eddystone carries a floor, so the site supplies it.</summary>
internal sealed record SiteBeacon
{
    public required int Level { get; init; }

    public string? Name { get; init; }

    public PlanPoint? At { get; init; }

    public IBeaconId? IBeacon { get; init; }

    public EddystoneId? Eddystone { get; init; }
}

internal sealed record IBeaconId(Guid Uuid, int Major, int Minor);

/// <summary>Lower-case hexadecimal: 20 digits and 12.</summary>
internal sealed record EddystoneId(string Namespace, string Instance);
