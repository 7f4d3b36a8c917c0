using System.Xml.Linq;
using Aed.Dispatch.Formats;
using Aed.Sites;

namespace Aed.Dispatch;

/// <summary>A wearer's location for NG9-1-1 (RFC 4119, 5139, 5491 and 7459). What is not known is left out.</summary>
internal static class PidfLo
{
    public const string MediaType = "application/pidf+xml";

    private const int ConfidencePercent = 95;

    // The standard deviations that hold 95% of a normal distribution in two dimensions, and in three.
    private const double CircleSigmas = 2.448;
    private const double EllipsoidSigmas = 2.796;

    // An ellipsoid thins towards its rim. This much wider than the building, it is still 1.96 deviations tall at the walls.
    private const double BuildingToEllipsoid = 1.403;

    private const string Metres = "urn:ogc:def:uom:EPSG::9001";
    private const string Degrees = "urn:ogc:def:uom:EPSG::9102";

    private static readonly XNamespace Pidf = "urn:ietf:params:xml:ns:pidf";
    private static readonly XNamespace Geopriv = "urn:ietf:params:xml:ns:pidf:geopriv10";
    private static readonly XNamespace Civic = "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr";
    private static readonly XNamespace Confidence = "urn:ietf:params:xml:ns:geopriv:conf";
    private static readonly XNamespace Gml = "http://www.opengis.net/gml";
    private static readonly XNamespace Shapes = "http://www.opengis.net/pidflo/1.0";

    public static string Write(WearerReport report, DateTimeOffset now)
    {
        var location = new WearerLocation(report, now);
        string remark = report.IsSimulated ? $"SIMULATION. {location.FloorInWords}" : location.FloorInWords;
        var presence = new XElement(
            Pidf + "presence",
            new XAttribute(XNamespace.Xmlns + "gp", Geopriv),
            new XAttribute(XNamespace.Xmlns + "ca", Civic),
            new XAttribute(XNamespace.Xmlns + "gml", Gml),
            new XAttribute(XNamespace.Xmlns + "gs", Shapes),
            new XAttribute(XNamespace.Xmlns + "con", Confidence),
            new XAttribute("entity", $"pres:{Uri.EscapeDataString(report.Reading.WearerId)}@aed.invalid"),
            report.Site is { } site ? Tuple("civic", report, [CivicAddress(site, location, remark)]) : null,
            Geodetic(location) is { } shape ? Tuple("geodetic", report, [shape, ConfidenceIn(location)]) : null,
            new XElement(Pidf + "note", XmlText.Clean($"{report.Name}. {remark}. {DescribePosition(report, location)}.")));
        return XmlText.Document(presence, SaveOptions.None);
    }

    private static string DescribePosition(WearerReport report, WearerLocation location) => (report.Site, location.Tracked) switch
    {
        (null, _) => "Building unknown",
        (_, null) => "Position within the building unknown",
        _ => "Position tracked on the floor plan",
    };

    private static XElement Tuple(string id, WearerReport report, XElement[] locationInfo) => new(
        Pidf + "tuple",
        new XAttribute("id", id),
        new XElement(
            Pidf + "status",
            new XElement(
                Geopriv + "geopriv",
                new XElement(Geopriv + "location-info", locationInfo.AsEnumerable()),
                new XElement(Geopriv + "usage-rules"),
                new XElement(Geopriv + "method", "Derived"))),
        new XElement(Pidf + "timestamp", XmlText.Utc(report.Reading.MeasuredAt)));

    private static XElement CivicAddress(Site site, WearerLocation location, string remark)
    {
        // In the order of RFC 5139. FLR has no way to express doubt, so a doubtful floor goes in LOC alone.
        (string Name, string? Value)[] fields =
        [
            ("country", site.Address?.Country),
            ("A1", site.Address?.Region),
            ("A2", site.Address?.County),
            ("A3", site.Address?.City),
            ("RD", site.Address?.Street),
            ("HNO", site.Address?.HouseNumber),
            ("LOC", remark),
            ("FLR", location.IsFloorCertain ? location.FloorName : null),
            ("NAM", site.Name),
            ("PC", site.Address?.PostalCode),
        ];
        return new XElement(
            Civic + "civicAddress",
            fields.Select(field => field.Value is null ? null : new XElement(Civic + field.Name, XmlText.Clean(field.Value))));
    }

    private static XElement? Geodetic(WearerLocation location) => (location.Tracked, location.Building, location.Height) switch
    {
        ({ } tracked, _, { } height) => Ellipsoid(tracked.Point, tracked.SigmaM * EllipsoidSigmas, height),
        ({ } tracked, _, null) => Circle(tracked.Point, tracked.SigmaM * CircleSigmas),
        (null, { } building, { } height) => Ellipsoid(building.Point, building.RadiusM * BuildingToEllipsoid, height),
        (null, { } building, null) => Circle(building.Point, building.RadiusM),
        _ => null,
    };

    private static XElement Circle(GeoPoint centre, double radiusM) => new(
        Shapes + "Circle",
        new XAttribute("srsName", "urn:ogc:def:crs:EPSG::4326"),
        new XElement(Gml + "pos", $"{centre.LatitudeDeg:F7} {centre.LongitudeDeg:F7}"),
        Measure("radius", radiusM, Metres));

    private static XElement Ellipsoid(GeoPoint centre, double radiusM, EllipsoidHeight height) => new(
        Shapes + "Ellipsoid",
        new XAttribute("srsName", "urn:ogc:def:crs:EPSG::4979"),
        new XElement(Gml + "pos", $"{centre.LatitudeDeg:F7} {centre.LongitudeDeg:F7} {height.HeightM:F2}"),
        Measure("semiMajorAxis", radiusM, Metres),
        Measure("semiMinorAxis", radiusM, Metres),
        Measure("verticalAxis", height.SigmaM * EllipsoidSigmas, Metres),
        Measure("orientation", 0, Degrees));

    private static XElement Measure(string name, double value, string unit) =>
        new(Shapes + name, new XAttribute("uom", unit), $"{value:F2}");

    private static XElement ConfidenceIn(WearerLocation location) => location.IsStale
        ? new XElement(Confidence + "confidence", "unknown")
        : new XElement(
            Confidence + "confidence", new XAttribute("pdf", location.Tracked is null ? "unknown" : "normal"), ConfidencePercent);
}
