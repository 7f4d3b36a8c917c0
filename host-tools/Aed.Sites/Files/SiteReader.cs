using System.Text.RegularExpressions;

namespace Aed.Sites.Files;

/// <summary>Turns a site file's JSON into a Site, or says which line is wrong. site.schema.json states the same rules.</summary>
internal static partial class SiteReader
{
    public const int MinLevel = -20;
    public const int MaxLevel = 200;
    public const double MaxHeightM = 10_000;

    private const double MaxSigmaM = 1000;
    private const double MaxRadiusM = 10_000;
    private const double MaxPlanCoordinateM = 1e8;
    private const int MaxLandings = 20;

    [GeneratedRegex(@"^[A-Z]{2}\z")]
    public static partial Regex CountryCode { get; }

    [GeneratedRegex(@"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\z")]
    private static partial Regex Uuid { get; }

    [GeneratedRegex(@"^[0-9a-fA-F]{20}\z")]
    private static partial Regex EddystoneNamespace { get; }

    [GeneratedRegex(@"^[0-9a-fA-F]{12}\z")]
    private static partial Regex EddystoneInstance { get; }

    [GeneratedRegex(@"^(stairs|elevator|escalator)\z")]
    private static partial Regex ConnectorKinds { get; }

    [GeneratedRegex(@"^(wifi|ble|steps)\z")]
    private static partial Regex Schemes { get; }

    public static Site Read(SourceValue root, string folder)
    {
        CheckVersion(root);
        root.Optional("$schema")?.Text();
        string name = root.Required("name").Text();
        var floors = ReadFloors(root.Required("floors"), folder);
        var position = root.Optional("position");
        return new Site
        {
            Name = name,
            Floors = floors,
            Id = root.Optional("id")?.Text(SiteId.Pattern, SiteId.Rule) ?? SiteId.From(name),
            Attribution = root.Optional("attribution")?.Text(),
            Address = root.Optional("address") is { } address ? ReadAddress(address) : null,
            Position = position is null ? null : ReadGeoPoint(position),
            RadiusM = position?.Required("radius_m").Number(1, MaxRadiusM),
            Datum = root.Optional("datum") is { } datum ? ReadDatum(datum) : null,
            PlanFrame = root.Optional("plan_frame") is { } frame ? ReadPlanFrame(frame) : null,
            Entrances = [.. ItemsOf(root, "entrances").Select(entrance => ReadEntrance(entrance, floors))],
            Connectors = [.. ItemsOf(root, "connectors").Select(connector => ReadConnector(connector, floors))],
            Beacons = ReadBeacons(ItemsOf(root, "beacons"), floors),
            Tags = ReadTags(ItemsOf(root, "tags"), floors),
        };
    }

    private static IReadOnlyList<SourceValue> ItemsOf(SourceValue parent, string field) => parent.Optional(field)?.Items() ?? [];

    private static void CheckVersion(SourceValue root)
    {
        if (root.Optional("version") is { } version && version.Integer(1, int.MaxValue) > SiteFile.Version)
        {
            throw version.Error($"this site file is newer than version {SiteFile.Version}, which this aed reads. Update aed.");
        }
    }

    private static List<Floor> ReadFloors(SourceValue list, string folder)
    {
        var floors = new List<Floor>();
        var lowestFirst = list.Items().Select(item => (item, floor: ReadFloor(item, folder))).OrderBy(pair => pair.floor.Level);
        foreach (var (item, floor) in lowestFirst)
        {
            var below = floors.LastOrDefault();
            if (below?.Level == floor.Level)
            {
                throw item.Error($"level {floor.Level} is listed twice.");
            }

            if (below?.HeightM >= floor.HeightM)
            {
                throw item.Error(
                    $"level {floor.Level} at {floor.HeightM} m is not above level {below.Level} at {below.HeightM} m.");
            }

            floors.Add(floor);
        }

        return floors.Count > 0 ? floors : throw list.Error("\"floors\" is empty. A site needs at least one.");
    }

    private static Floor ReadFloor(SourceValue floor, string folder) => new()
    {
        Level = floor.Required("level").Integer(MinLevel, MaxLevel),
        HeightM = floor.Required("height_m").Number(-MaxHeightM, MaxHeightM),
        HeightSigmaM = floor.Optional("height_sigma_m")?.Number(0, MaxSigmaM),
        Label = floor.Optional("label")?.Text(),
        Landings = floor.Optional("landings")?.Integer(0, MaxLandings),
        Scheme = floor.Optional("scheme") is { } scheme
            ? Enum.Parse<FloorScheme>(scheme.Text(Schemes, "\"wifi\", \"ble\" or \"steps\""), ignoreCase: true)
            : null,
        PlanPath = floor.Optional("plan") is { } plan ? Path.GetFullPath(plan.Text().Replace('\\', '/'), folder) : null,
    };

    private static CivicAddress ReadAddress(SourceValue address) => new()
    {
        Country = address.Optional("country")?.Text(CountryCode, "a two-letter code in capitals, such as \"US\""),
        Region = address.Optional("region")?.Text(),
        County = address.Optional("county")?.Text(),
        City = address.Optional("city")?.Text(),
        Street = address.Optional("street")?.Text(),
        HouseNumber = address.Optional("house_number")?.Text(),
        PostalCode = address.Optional("postal_code")?.Text(),
    };

    private static GeoPoint ReadGeoPoint(SourceValue place) =>
        new(place.Required("latitude_deg").Number(-90, 90), place.Required("longitude_deg").Number(-180, 180));

    private static PlanPoint? ReadPlanPoint(SourceValue place) => (place.Optional("x_m") ?? place.Optional("y_m")) is null
        ? null
        : new PlanPoint(
            place.Required("x_m").Number(-MaxPlanCoordinateM, MaxPlanCoordinateM),
            place.Required("y_m").Number(-MaxPlanCoordinateM, MaxPlanCoordinateM));

    private static EllipsoidHeight ReadDatum(SourceValue datum) =>
        new(datum.Required("ellipsoid_height_m").Number(-MaxHeightM, MaxHeightM), datum.Required("sigma_m").Number(0, MaxSigmaM));

    private static PlanFrame ReadPlanFrame(SourceValue frame) =>
        new(ReadGeoPoint(frame), ReadPlanPoint(frame) ?? default, frame.Optional("bearing_deg")?.Number(-360, 360) ?? 0);

    private static int ReadKnownLevel(SourceValue value, List<Floor> floors)
    {
        int level = value.Integer(MinLevel, MaxLevel);
        return floors.Exists(floor => floor.Level == level) ? level : throw value.Error($"level {level} is not in \"floors\".");
    }

    private static Entrance ReadEntrance(SourceValue entrance, List<Floor> floors) =>
        new(ReadKnownLevel(entrance.Required("level"), floors), ReadGeoPoint(entrance), entrance.Optional("name")?.Text());

    private static List<SiteTag> ReadTags(IReadOnlyList<SourceValue> items, List<Floor> floors)
    {
        var tags = new List<SiteTag>();
        var ids = new HashSet<string>();
        foreach (var item in items)
        {
            string id = item.Required("id").Text();
            var at = ReadPlanPoint(item) ?? throw item.Error("a tag needs \"x_m\" and \"y_m\".");
            int level = ReadKnownLevel(item.Required("level"), floors);
            tags.Add(ids.Add(id) ? new SiteTag(id, level, at) : throw item.Error($"the tag \"{id}\" is listed twice."));
        }

        return tags;
    }

    private static Connector ReadConnector(SourceValue connector, List<Floor> floors)
    {
        string kind = connector.Required("kind").Text(ConnectorKinds, "\"stairs\", \"elevator\" or \"escalator\"");
        var list = connector.Required("levels");
        int[] levels = [.. list.Items().Select(level => ReadKnownLevel(level, floors)).Order()];
        if (levels.Length < 2 || levels.Distinct().Count() < levels.Length)
        {
            throw list.Error("\"levels\" must list two or more levels, each once.");
        }

        return new Connector(
            Enum.Parse<ConnectorKind>(kind, ignoreCase: true),
            levels,
            ReadPlanPoint(connector),
            connector.Optional("name")?.Text());
    }

    private static List<SiteBeacon> ReadBeacons(IReadOnlyList<SourceValue> items, List<Floor> floors)
    {
        var beacons = new List<SiteBeacon>();
        var levelsByIdentity = new Dictionary<object, int>();
        foreach (var item in items)
        {
            var beacon = ReadBeacon(item, floors);
            foreach (object identity in new object?[] { beacon.IBeacon, beacon.Eddystone }.OfType<object>())
            {
                if (!levelsByIdentity.TryAdd(identity, beacon.Level) && levelsByIdentity[identity] != beacon.Level)
                {
                    throw item.Error($"a beacon on level {levelsByIdentity[identity]} has the same identifier as this one.");
                }
            }

            beacons.Add(beacon);
        }

        return beacons;
    }

    private static SiteBeacon ReadBeacon(SourceValue beacon, List<Floor> floors) => new()
    {
        Level = ReadKnownLevel(beacon.Required("level"), floors),
        Name = beacon.Optional("name")?.Text(),
        At = ReadPlanPoint(beacon),
        IBeacon = beacon.Optional("ibeacon") is { } iBeacon ? ReadIBeacon(iBeacon) : null,
        Eddystone = beacon.Optional("eddystone") is { } eddystone ? ReadEddystone(eddystone) : null,
    };

    private static IBeaconId ReadIBeacon(SourceValue identity) => new(
        Guid.Parse(identity.Required("uuid").Text(Uuid, "a UUID with its hyphens")),
        identity.Required("major").Integer(0, ushort.MaxValue),
        identity.Required("minor").Integer(0, ushort.MaxValue));

    private static EddystoneId ReadEddystone(SourceValue identity) => new(
        identity.Required("namespace").Text(EddystoneNamespace, "20 hexadecimal digits").ToLowerInvariant(),
        identity.Required("instance").Text(EddystoneInstance, "12 hexadecimal digits").ToLowerInvariant());
}
