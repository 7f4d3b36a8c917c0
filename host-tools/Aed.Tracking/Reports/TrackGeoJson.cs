using System.Text.Json.Nodes;

namespace Aed.Tracking.Reports;

/// <summary>
/// A feature per stay on a floor: in degrees where the site places its plans on the Earth, otherwise in plan metres.
/// </summary>
internal static class TrackGeoJson
{
    private const int Version = 1;
    private const int DegreeDecimals = 8;

    public static string Write(IEnumerable<TrackPoint> points, PlanFrame? frame) => new JsonObject
    {
        ["type"] = "FeatureCollection",
        ["version"] = Version,
        ["units"] = frame is null ? "plan metres" : "degrees",
        ["features"] = new JsonArray([.. TrackPoint.Stays(points).Select(stay => Feature(stay, frame))]),
    }.ToJsonString();

    private static JsonObject Feature(List<TrackPoint> stay, PlanFrame? frame) => new()
    {
        ["type"] = "Feature",
        ["properties"] = new JsonObject
        {
            ["kind"] = "track",
            ["floor"] = stay[0].Level,
            ["time_s"] = new JsonArray([.. stay.Select(point => JsonValue.Create(Math.Round(point.TimeS, 3)))]),
            ["sigma_m"] = new JsonArray([.. stay.Select(point => JsonValue.Create(Math.Round(point.SigmaM, 2)))]),
        },
        ["geometry"] = new JsonObject
        {
            ["type"] = stay.Count == 1 ? "Point" : "LineString",
            ["coordinates"] = stay.Count == 1
                ? Position(stay[0].At, frame)
                : new JsonArray([.. stay.Select(point => Position(point.At, frame))]),
        },
    };

    private static JsonArray Position(PlanPoint at, PlanFrame? frame) => frame?.ToWgs84(at.XM, at.YM) is { } place
        ? new JsonArray(Math.Round(place.LongitudeDeg, DegreeDecimals), Math.Round(place.LatitudeDeg, DegreeDecimals))
        : new JsonArray(Math.Round(at.XM, 2), Math.Round(at.YM, 2));
}
