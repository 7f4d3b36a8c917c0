using Aed.Link;

namespace Aed.Station.Alerts;

/// <param name="BeganAt">When its cause began: long before it was raised, if that happened out of reach.</param>
internal sealed record Alert(string Id, string WearerId, AlertKind Kind, DateTimeOffset BeganAt, DateTimeOffset RaisedAt)
{
    /// <summary>Stands in <see cref="ClearedBy"/> when nobody had cleared an alarm by the time that its cause recurred.</summary>
    public const string Superseded = "superseded";

    public DateTimeOffset? EscalatedAt { get; init; }

    public DateTimeOffset? AcknowledgedAt { get; init; }

    public string? AcknowledgedBy { get; init; }

    public DateTimeOffset? ClearedAt { get; init; }

    public string? ClearedBy { get; init; }

    /// <summary>The alert as it stood at an earlier moment.</summary>
    public Alert AsOf(DateTimeOffset moment) => this with
    {
        EscalatedAt = EscalatedAt <= moment ? EscalatedAt : null,
        AcknowledgedAt = AcknowledgedAt <= moment ? AcknowledgedAt : null,
        AcknowledgedBy = AcknowledgedAt <= moment ? AcknowledgedBy : null,
        ClearedAt = ClearedAt <= moment ? ClearedAt : null,
        ClearedBy = ClearedAt <= moment ? ClearedBy : null,
    };

    public Alert SetBack(TimeSpan step) => this with
    {
        BeganAt = BeganAt.Less(step),
        RaisedAt = RaisedAt.Less(step),
        EscalatedAt = EscalatedAt?.Less(step),
        AcknowledgedAt = AcknowledgedAt?.Less(step),
    };
}
