using System.Text.Json;
using System.Text.Json.Serialization;
using Aed.Dispatch;
using Aed.Firmware;
using Aed.Link;
using Aed.Sites;
using Aed.Station.Alerts;

namespace Aed.Station.State;

/// <summary>The situation at one moment, or the part of it that has changed.</summary>
/// <param name="IsComplete">False when <paramref name="Wearers"/> holds only those who changed.</param>
/// <param name="Board">Null when unchanged.</param>
internal sealed record Snapshot(
    DateTimeOffset Now, long Revision, bool IsComplete, IReadOnlyList<WearerView> Wearers, Board? Board);

/// <summary>What concerns everyone: open alerts, most urgent first, the order to leave, and the log's health.</summary>
internal sealed record Board(IReadOnlyList<AlertView> Alerts, DateTimeOffset? EvacuationOrderedAt, string? LogProblem);

internal sealed record AlertView(
    string Id,
    string WearerId,
    string Kind,
    string Title,
    bool IsAlarm,
    DateTimeOffset BeganAt,
    DateTimeOffset RaisedAt,
    DateTimeOffset? EscalatedAt,
    DateTimeOffset? AcknowledgedAt,
    string? AcknowledgedBy,
    DateTimeOffset? ClearedAt,
    string? ClearedBy)
{
    public static AlertView Of(Alert alert) => new(
        alert.Id, alert.WearerId, alert.Kind.Name, alert.Kind.Title, alert.Kind.IsAlarm, alert.BeganAt, alert.RaisedAt,
        alert.EscalatedAt, alert.AcknowledgedAt, alert.AcknowledgedBy, alert.ClearedAt, alert.ClearedBy);

    public static List<AlertView> ByUrgency(IEnumerable<Alert> alerts) =>
        [.. alerts.OrderBy(alert => alert.Kind.Rank).ThenBy(alert => alert.RaisedAt).Select(Of)];
}

/// <summary>The wearable's own counters, and its link's.</summary>
internal sealed record Counters(
    int LoadPercent, int FifoOverruns, int BusErrors,
    long LostReadings, long PendingReadings, long LostRawSamples, int LinkDrops, int? RssiDbm)
{
    public static Counters Of(DeviceStatus status) => new(
        status.LoadPercent, status.FifoOverruns, status.BusErrors, status.LostReadings,
        status.PendingReadings, status.LostRawSamples, status.LinkDrops, status.RssiDbm);
}

/// <summary>On the floor's plan, with one standard deviation along each axis.</summary>
/// <param name="Room">The named space that the most likely point lies in. Not kept in the log.</param>
internal sealed record PositionView(
    [property: JsonPropertyName("x_m")] double XM,
    [property: JsonPropertyName("y_m")] double YM,
    double SigmaM,
    string? Room = null);

/// <summary>One wearer, as the routes and the page see them.</summary>
internal sealed record WearerView
{
    /// <summary>From this age a reading is marked as old.</summary>
    public const double OldAfterS = 3;

    /// <summary>From this age the wearer is shown as having no signal.</summary>
    public const double NoSignalAfterS = WearerLocation.StaleAfterS;

    private static readonly (Conditions Flag, string Name)[] ConditionNames =
    [
        .. Enum.GetValues<Conditions>()
            .Where(flag => flag != Link.Conditions.None)
            .Select(flag => (flag, JsonNamingPolicy.SnakeCaseLower.ConvertName(flag.ToString()))),
    ];

    public required string Id { get; init; }

    public required int Number { get; init; }

    public required string Name { get; init; }

    public required string? Site { get; init; }

    public required double HeightM { get; init; }

    public required double SigmaM { get; init; }

    /// <summary>Null while unanchored. The last known floor, when there is no signal.</summary>
    public required int? Floor { get; init; }

    public required string? FloorLabel { get; init; }

    public required bool IsFloorCertain { get; init; }

    public required string Activity { get; init; }

    public required long Steps { get; init; }

    public required double MotionlessS { get; init; }

    public required IReadOnlyList<string> Conditions { get; init; }

    public required double LastHeardS { get; init; }

    public required DateTimeOffset MeasuredAt { get; init; }

    /// <summary>"live", "old" or "lost", by the age of the newest reading.</summary>
    public required string Signal { get; init; }

    public required int? BatteryPercent { get; init; }

    public required PositionView? Position { get; init; }

    public required IReadOnlyList<int> RestrictedFloors { get; init; }

    /// <summary>During an evacuation: "sending", "delivered" or "acknowledged".</summary>
    public string? Evacuation { get; init; }

    public bool IsRecording { get; init; }

    public Counters? Counters { get; init; }

    public static IReadOnlyList<string> NamesOf(Conditions conditions) =>
        [.. ConditionNames.Where(entry => conditions.HasFlag(entry.Flag)).Select(entry => entry.Name)];

    public static WearerView Of(
        WearerSettings settings, Site? site, LoggedReading logged, DateTimeOffset heardAt, DateTimeOffset now)
    {
        var reading = logged.Reading;
        double ageS = (now - reading.MeasuredAt).TotalSeconds;
        return new WearerView
        {
            Id = settings.Id,
            Number = settings.Number,
            Name = settings.DisplayName,
            Site = site?.Name,
            HeightM = Math.Round(reading.HeightM, 3),
            SigmaM = Math.Round(reading.SigmaM, 3),
            Floor = reading.Floor,
            FloorLabel = reading.Floor is { } level ? site?.FindFloor(level)?.Label ?? $"{level}" : null,
            IsFloorCertain = reading.IsFloorCertain,
            Activity = reading.Activity.Name(),
            Steps = reading.Steps,
            MotionlessS = Math.Round(reading.MotionlessS, 1),
            Conditions = NamesOf(reading.Conditions),
            LastHeardS = Math.Round(Math.Max(0, (now - heardAt).TotalSeconds), 3),
            MeasuredAt = reading.MeasuredAt,
            Signal = ageS >= NoSignalAfterS ? "lost" : ageS >= OldAfterS ? "old" : "live",
            BatteryPercent = logged.BatteryPercent,
            Position = logged.Position is { } position ? new PositionView(position.XM, position.YM, position.SigmaM) : null,
            RestrictedFloors = settings.RestrictedFloors,
        };
    }
}
