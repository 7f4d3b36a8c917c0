using System.Text.Json;
using Aed.Firmware;

namespace Aed.Dispatch.Formats;

/// <summary>The JSON that the webhook and Home Assistant get.</summary>
internal static class WearerJson
{
    private const int Decimals = 2;

    private static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static byte[] Encode(object message) => JsonSerializer.SerializeToUtf8Bytes(message, Options);

    public static object Describe(WearerReport report, WearerLocation location) => new
    {
        Id = report.Reading.WearerId,
        report.Name,
        Site = report.Site?.Name,
        Address = report.Site?.Address?.ToString(),
        report.Reading.Floor,
        FloorLabel = location.FloorName,
        FloorCertain = location.IsFloorCertain,
        HeightM = Math.Round(report.Reading.HeightM, Decimals),
        SigmaM = Math.Round(report.Reading.SigmaM, Decimals),
        Position = location.Tracked is var (point, sigmaM)
            ? new { point.LatitudeDeg, point.LongitudeDeg, SigmaM = sigmaM }
            : null,
        Activity = location.IsStale ? null : report.Reading.Activity.Name(),
        report.BatteryPercent,
        report.OpenAlerts,
        report.Reading.MeasuredAt,
        Simulated = report.IsSimulated,
    };
}
