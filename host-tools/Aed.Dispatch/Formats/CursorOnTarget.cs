using System.Xml.Linq;

namespace Aed.Dispatch.Formats;

/// <summary>A wearer as a Cursor-on-Target event, for TAK.</summary>
internal static class CursorOnTarget
{
    private const string FriendlyOnGround = "a-f-G";
    private const double Unknown = 9_999_999;

    private static readonly TimeSpan EventLife = TimeSpan.FromSeconds(30);

    /// <returns>Null where neither the wearer nor the building has a position, since an event must have one.</returns>
    public static string? Write(WearerReport report, DateTimeOffset now)
    {
        var location = new WearerLocation(report, now);
        if ((location.Tracked ?? location.Building) is not var (point, errorM))
        {
            return null;
        }

        // TAK fades and then removes a stale event, which must not happen to someone who needs help.
        var reading = report.Reading;
        var staleAt = (report.OpenAlerts.Count > 0 ? now : reading.MeasuredAt) + EventLife;
        var root = new XElement(
            "event",
            new XAttribute("version", "2.0"),
            new XAttribute("uid", XmlText.Clean($"AED-{reading.WearerId}")),
            new XAttribute("type", FriendlyOnGround),
            new XAttribute("how", report.IsSimulated ? "m-s" : "m-f"),
            report.IsSimulated ? new XAttribute("opex", "s") : null,
            new XAttribute("time", XmlText.Utc(now)),
            new XAttribute("start", XmlText.Utc(reading.MeasuredAt)),
            new XAttribute("stale", XmlText.Utc(staleAt)),
            new XElement(
                "point",
                new XAttribute("lat", $"{point.LatitudeDeg:F7}"),
                new XAttribute("lon", $"{point.LongitudeDeg:F7}"),
                new XAttribute("hae", $"{location.Height?.HeightM ?? Unknown:F1}"),
                new XAttribute("ce", $"{errorM:F1}"),
                new XAttribute("le", $"{location.Height?.SigmaM ?? Unknown:F1}")),
            Detail(report, location));
        return XmlText.Document(root, SaveOptions.DisableFormatting);
    }

    private static XElement Detail(WearerReport report, WearerLocation location)
    {
        string?[] remarks =
        [
            report.IsSimulated ? "SIMULATION" : null,
            report.OpenAlerts.Count > 0 ? $"ALERT: {string.Join(", ", report.OpenAlerts)}" : null,
            location.FloorInWords,
            location.Tracked is null ? $"Somewhere in {report.Site?.Name}" : report.Site?.Name,
        ];
        return new XElement(
            "detail",
            new XElement("contact", new XAttribute("callsign", XmlText.Clean(report.Name))),
            report.BatteryPercent is { } percent ? new XElement("status", new XAttribute("battery", percent)) : null,
            new XElement("remarks", XmlText.Clean(string.Join(". ", remarks.OfType<string>()))),
            new XElement(
                "aed",
                report.Reading.Floor is { } level ? new XAttribute("floor", level) : null,
                new XAttribute("floor_certain", location.IsFloorCertain),
                new XAttribute("tracked", location.Tracked is not null)));
    }
}
