namespace Aed.Station.Alerts;

internal sealed record Alert(string Id, string WearerId, AlertKind Kind, DateTimeOffset RaisedAt)
{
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
}
