using Aed.Link;

namespace Aed.Station.Alerts;

/// <summary>
/// One wearer's alerts of one kind. A person's answer covers the cause that stood when they gave it, and no later one.
/// Every change is reported with the new state's name.
/// </summary>
internal sealed class Episode(string wearerId, AlertKind kind, Action<Alert, string> onChange)
{
    /// <summary>As on a PASS device, an alarm that is reset while its cause lasts sounds again after this long.</summary>
    private static readonly TimeSpan ResetGrace = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestBreak = TimeSpan.FromSeconds(2);

    private DateTimeOffset _newestEvidenceAt;
    private DateTimeOffset? _causeSince;
    private (DateTimeOffset From, DateTimeOffset To) _lateRun;
    private Answer? _answer;

    public Alert? Open { get; private set; }

    /// <summary>Takes up the last alert from the log, with the newest evidence there.</summary>
    public void Restore(Alert last, bool hasCause, DateTimeOffset evidenceAt)
    {
        Open = last.ClearedAt is null ? last : null;
        _newestEvidenceAt = evidenceAt;
        _causeSince = hasCause ? last.BeganAt : null;
        if (last.AcknowledgedAt is { } acknowledgedAt)
        {
            var answeredAt = last.ClearedAt ?? acknowledgedAt;
            _answer = new Answer(answeredAt, Earlier(answeredAt, evidenceAt), hasCause ? null : evidenceAt);
        }
    }

    /// <summary>Takes the newest evidence of whether there is cause.</summary>
    public void Observe(bool hasCause, DateTimeOffset evidenceAt, DateTimeOffset now)
    {
        _newestEvidenceAt = evidenceAt;
        if (!hasCause)
        {
            EndCause(evidenceAt, now);
            return;
        }

        _causeSince ??= evidenceAt;
        bool isAnswered = _answer is { CauseEndedAt: null };
        bool hasOutlastedReset = kind.IsSoundedByWearable && Open is null && now - _answer?.GivenAt >= ResetGrace;
        if (kind.HasLasted(_causeSince.Value, evidenceAt) && (!isAnswered || hasOutlastedReset))
        {
            Raise(hasOutlastedReset ? evidenceAt : _causeSince.Value, now);
        }
    }

    /// <summary>Takes back-filled evidence, oldest first: a fall out of reach still needs an answer, but only one.</summary>
    public void ObserveLate(bool hasCause, DateTimeOffset evidenceAt, DateTimeOffset now)
    {
        if (!hasCause)
        {
            EndCauseLate(evidenceAt);
            return;
        }

        bool continuesRun = evidenceAt >= _lateRun.To && evidenceAt - _lateRun.To <= LongestBreak;
        _lateRun = (continuesRun ? _lateRun.From : evidenceAt, evidenceAt);
        bool isUnanswered = _answer is null || evidenceAt > _answer.CauseEndedAt;
        if (isUnanswered && kind.HasLasted(_lateRun.From, evidenceAt))
        {
            Raise(_lateRun.From, now);
        }
    }

    public void EscalateIfUnanswered(TimeSpan after, DateTimeOffset now)
    {
        if (kind.Escalates && Open is { AcknowledgedAt: null, EscalatedAt: null } open && now - open.RaisedAt >= after)
        {
            Update(open with { EscalatedAt = now }, "escalated");
        }
    }

    /// <summary>The first responder stays on record.</summary>
    public Alert Acknowledge(string? by, DateTimeOffset now)
    {
        if (Open is { AcknowledgedAt: null } open)
        {
            NoteAnswer(now);
            Update(open with { AcknowledgedAt = now, AcknowledgedBy = by }, "acknowledged");
        }

        return Open!;
    }

    public Alert Clear(string? by, DateTimeOffset now)
    {
        var cleared = Acknowledge(by, now) with { ClearedAt = now, ClearedBy = by };
        NoteAnswer(now);
        Update(cleared, "cleared");
        return cleared;
    }

    public void SetBack(TimeSpan step)
    {
        Open = Open?.SetBack(step);
        _newestEvidenceAt = _newestEvidenceAt.Less(step);
        _causeSince = _causeSince?.Less(step);
        if (_answer is var (givenAt, knownUntil, causeEndedAt))
        {
            _answer = new Answer(givenAt.Less(step), knownUntil.Less(step), causeEndedAt?.Less(step));
        }
    }

    private static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;

    private void EndCause(DateTimeOffset evidenceAt, DateTimeOffset now)
    {
        _causeSince = null;
        if (_answer is { CauseEndedAt: null })
        {
            _answer = _answer with { CauseEndedAt = evidenceAt };
        }

        if (Open is { } open && !kind.IsAlarm)
        {
            Update(open with { ClearedAt = now }, "cleared");
        }
    }

    private void EndCauseLate(DateTimeOffset evidenceAt)
    {
        if (_answer is not null && evidenceAt > _answer.KnownUntil)
        {
            _answer = _answer with { CauseEndedAt = Earlier(evidenceAt, _answer.CauseEndedAt ?? evidenceAt) };
        }

        if (evidenceAt > _causeSince)
        {
            _causeSince = null;
        }
    }

    private void NoteAnswer(DateTimeOffset now) =>
        _answer = new Answer(now, _newestEvidenceAt, _causeSince is null ? _newestEvidenceAt : null);

    private void Raise(DateTimeOffset beganAt, DateTimeOffset now)
    {
        // An alarm that was answered but never cleared is silent, and must not stand in for the next.
        if (Open is { AcknowledgedAt: not null } answered)
        {
            Update(answered with { ClearedAt = now, ClearedBy = Alert.Superseded }, "cleared");
        }

        if (Open is null)
        {
            _answer = null;
            Update(new Alert(Guid.NewGuid().ToString("N"), wearerId, kind, beganAt, now), "raised");
        }
    }

    private void Update(Alert alert, string state)
    {
        Open = alert.ClearedAt is null ? alert : null;
        onChange(alert, state);
    }

    /// <param name="KnownUntil">The newest evidence that the person had.</param>
    /// <param name="CauseEndedAt">Null while the cause that they answered lasts, as when a fallen resident is put to bed.</param>
    private sealed record Answer(DateTimeOffset GivenAt, DateTimeOffset KnownUntil, DateTimeOffset? CauseEndedAt);
}
