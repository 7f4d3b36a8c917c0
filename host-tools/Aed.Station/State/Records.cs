using Aed.Common;
using Aed.Dispatch;
using Aed.Link;
using Aed.Station.Alerts;

namespace Aed.Station.State;

/// <summary>What people have said about a wearer. The number is the badge that stands for them on the page.</summary>
internal sealed record WearerSettings(string Id, int Number)
{
    public string? Name { get; init; }

    public IReadOnlyList<int> RestrictedFloors { get; init; } = [];

    public string DisplayName => Name ?? Id;
}

/// <summary>A reading with what else was known of the wearer when it was the newest.</summary>
internal sealed record LoggedReading(Reading Reading, int? BatteryPercent = null, PlanPosition? Position = null);

/// <summary>A line of the incident log: a note, an order, or a change in an alert.</summary>
internal sealed record JournalEntry(DateTimeOffset At, string Kind, string Text, string? WearerId = null, string? By = null)
{
    private static readonly TimeSpan LateAfter = TimeSpan.FromSeconds(WearerView.NoSignalAfterS);

    public static JournalEntry Of(Alert alert, string state, DateTimeOffset now)
    {
        (string text, string? by) = state switch
        {
            "raised" when now - alert.BeganAt >= LateAfter =>
                ($"{alert.Kind.Title}, {Spoken.Duration(Math.Round((now - alert.BeganAt).TotalSeconds))} earlier", null),
            "raised" => (alert.Kind.Title, null),
            "acknowledged" => ($"{alert.Kind.Title} acknowledged", alert.AcknowledgedBy),
            "cleared" when !alert.Kind.IsAlarm && alert.ClearedBy is null => ($"{alert.Kind.Title} ended", null),
            _ => ($"{alert.Kind.Title} {state}", alert.ClearedBy),
        };
        return new JournalEntry(now, $"alert_{state}", text, alert.WearerId, by);
    }
}

internal sealed record Evacuation(DateTimeOffset OrderedAt, DateTimeOffset? WithdrawnAt = null)
{
    public bool IsInForce => WithdrawnAt is null;
}

/// <summary>A span over which one wearable's raw stream was asked for.</summary>
internal sealed record RawRecording(string Id, string WearerId, DateTimeOffset StartedAt, DateTimeOffset? StoppedAt = null);

/// <summary>What the log holds about one moment: enough to resume from it, or to play it back.</summary>
/// <param name="LastAlerts">Each wearer's last alert of each kind.</param>
internal sealed record SavedState(
    IReadOnlyList<WearerSettings> Settings,
    IReadOnlyDictionary<string, LoggedReading> LastReadings,
    ILookup<string, Alert> LastAlerts,
    Evacuation? LastEvacuation,
    IReadOnlyList<RawRecording> OpenRecordings)
{
    /// <summary>What is older than this, and has no open alert, belongs to an earlier incident.</summary>
    public static readonly TimeSpan RecallSpan = TimeSpan.FromHours(12);

    /// <summary>Null for a wearer who was never heard, or belongs to an earlier incident.</summary>
    public LoggedReading? Recall(string wearerId, DateTimeOffset now)
    {
        var last = LastReadings.GetValueOrDefault(wearerId);
        bool hasOpenAlert = LastAlerts[wearerId].Any(alert => alert.ClearedAt is null);
        return hasOpenAlert || now - last?.Reading.MeasuredAt < RecallSpan ? last : null;
    }
}
