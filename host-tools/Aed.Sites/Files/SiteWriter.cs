using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aed.Sites.Files;

/// <summary>Writes the JSON that SiteReader reads.</summary>
internal static class SiteWriter
{
    /// <summary>People edit these files, so letters stay letters.</summary>
    public static readonly JavaScriptEncoder Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        Encoder = Encoder,
        WriteIndented = true,
        NewLine = "\n",
    };

    /// <param name="folder">Plans are named relative to it, and left out without it.</param>
    public static string Write(Site site, string? folder)
    {
        var document = new
        {
            SiteFile.Version,
            site.Id,
            site.Name,
            site.Attribution,
            site.Address,
            Position = site.Position is { } middle ? new { middle.LatitudeDeg, middle.LongitudeDeg, site.RadiusM } : null,
            Datum = site.Datum is { } datum ? new { EllipsoidHeightM = datum.HeightM, datum.SigmaM } : null,
            PlanFrame = site.PlanFrame is { } frame ? Describe(frame) : null,
            Floors = site.Floors.Select(floor => Describe(floor, folder)),
            Entrances = UnlessEmpty(site.Entrances.Select(Describe)),
            Connectors = UnlessEmpty(site.Connectors.Select(Describe)),
            Beacons = UnlessEmpty(site.Beacons.Select(Describe)),
            Tags = UnlessEmpty(site.Tags.Select(tag => new { tag.Id, tag.Level, x_m = tag.At.XM, y_m = tag.At.YM })),
        };
        return JsonSerializer.Serialize(document, Options) + "\n";
    }

    private static IEnumerable<object>? UnlessEmpty(IEnumerable<object> items) => items.Any() ? items : null;

    private static object Describe(PlanFrame frame) =>
        new { frame.Origin.LatitudeDeg, frame.Origin.LongitudeDeg, x_m = frame.At.XM, y_m = frame.At.YM, frame.BearingDeg };

    private static object Describe(Floor floor, string? folder) => new
    {
        floor.Level,
        floor.Label,
        floor.HeightM,
        floor.HeightSigmaM,
        floor.Landings,
        floor.Scheme,
        Plan = folder is null || floor.PlanPath is null ? null : Path.GetRelativePath(folder, floor.PlanPath).Replace('\\', '/'),
    };

    private static object Describe(Entrance entrance) =>
        new { entrance.Name, entrance.Level, entrance.Position.LatitudeDeg, entrance.Position.LongitudeDeg };

    private static object Describe(Connector connector) =>
        new { connector.Kind, connector.Name, connector.Levels, x_m = connector.At?.XM, y_m = connector.At?.YM };

    private static object Describe(SiteBeacon beacon) =>
        new { beacon.Name, beacon.Level, x_m = beacon.At?.XM, y_m = beacon.At?.YM, ibeacon = beacon.IBeacon, beacon.Eddystone };
}
