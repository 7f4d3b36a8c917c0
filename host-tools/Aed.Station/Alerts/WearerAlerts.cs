namespace Aed.Station.Alerts;

/// <summary>One wearer's alerts, from cause to clearing. Every change is reported with the new state's name.</summary>
internal sealed class WearerAlerts(string wearerId, Action<Alert, string> onChange)
{
    /// <summary>As on a PASS device, an alarm that is reset while its cause lasts sounds again after this long.</summary>
    private static readonly TimeSpan ResetGrace = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestBreak = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, Episode> _episodes = AlertKind.All.ToDictionary(kind => kind.Name, _ => new Episode());

    public IEnumerable<Alert> Open => _episodes.Values.Select(episode => episode.Open).OfType<Alert>();

    /// <summary>Takes up the last alert of a kind from the log.</summary>
    public void Restore(Alert last, bool hasCause)
    {
        var episode = _episodes[last.Kind.Name];
        episode.Open = last.ClearedAt is null ? last : null;
        episode.CauseSince = hasCause ? last.RaisedAt : null;
        episode.IsDismissed = last.ClearedAt is not null && hasCause;
        episode.AnsweredUntil = last.ClearedAt ?? DateTimeOffset.MinValue;
    }

    /// <summary>Takes the newest evidence of whether a kind of alert has cause.</summary>
    public void Observe(AlertKind kind, bool hasCause, DateTimeOffset evidenceAt, DateTimeOffset now)
    {
        var episode = _episodes[kind.Name];
        episode.CauseSince = hasCause ? episode.CauseSince ?? evidenceAt : null;
        if (hasCause)
        {
            bool hasOutlastedReset = kind.IsSoundedByWearable && evidenceAt >= episode.AnsweredUntil + ResetGrace;
            if (kind.HasLasted(episode.CauseSince!.Value, evidenceAt) && (!episode.IsDismissed || hasOutlastedReset))
            {
                Raise(episode, kind, now);
            }
        }
        else if (episode.IsDismissed)
        {
            episode.IsDismissed = false;
            episode.AnsweredUntil = evidenceAt;
        }
        else if (episode.Open is { } open && !kind.IsAlarm)
        {
            episode.Open = null;
            onChange(open with { ClearedAt = now }, "cleared");
        }
    }

    /// <summary>Takes late evidence of a cause: a fall that happened out of reach still needs an answer, but only one.</summary>
    public void ObserveLate(AlertKind kind, DateTimeOffset evidenceAt, DateTimeOffset now)
    {
        var episode = _episodes[kind.Name];
        bool continuesRun = evidenceAt >= episode.LateRun.To && evidenceAt - episode.LateRun.To <= LongestBreak;
        episode.LateRun = (continuesRun ? episode.LateRun.From : evidenceAt, evidenceAt);
        bool isAnswered = episode.IsDismissed || evidenceAt <= episode.AnsweredUntil;
        if (kind.IsAlarm && !isAnswered && kind.HasLasted(episode.LateRun.From, evidenceAt))
        {
            Raise(episode, kind, now);
        }
    }

    public void EscalateUnanswered(TimeSpan after, DateTimeOffset now)
    {
        foreach (var episode in _episodes.Values)
        {
            if (episode.Open is { AcknowledgedAt: null, EscalatedAt: null } open
                && (open.Kind.IsAlarm || open.Kind == AlertKind.NoSignal)
                && now - open.RaisedAt >= after)
            {
                episode.Open = open with { EscalatedAt = now };
                onChange(episode.Open, "escalated");
            }
        }
    }

    /// <summary>The first responder stays on record.</summary>
    public Alert Acknowledge(AlertKind kind, string? by, DateTimeOffset now)
    {
        var episode = _episodes[kind.Name];
        if (episode.Open is { AcknowledgedAt: null } open)
        {
            episode.Open = open with { AcknowledgedAt = now, AcknowledgedBy = by };
            onChange(episode.Open, "acknowledged");
        }

        return episode.Open!;
    }

    public Alert Clear(AlertKind kind, string? by, DateTimeOffset now)
    {
        var episode = _episodes[kind.Name];
        var cleared = Acknowledge(kind, by, now) with { ClearedAt = now, ClearedBy = by };
        episode.Open = null;
        episode.IsDismissed = episode.CauseSince is not null;
        episode.AnsweredUntil = now;
        onChange(cleared, "cleared");
        return cleared;
    }

    private void Raise(Episode episode, AlertKind kind, DateTimeOffset now)
    {
        if (episode.Open is null)
        {
            episode.IsDismissed = false;
            episode.Open = new Alert(Guid.NewGuid().ToString("N"), wearerId, kind, now);
            onChange(episode.Open, "raised");
        }
    }

    private sealed class Episode
    {
        public Alert? Open { get; set; }

        /// <summary>Null while there is no cause.</summary>
        public DateTimeOffset? CauseSince { get; set; }

        /// <summary>The latest unbroken run of back-filled evidence.</summary>
        public (DateTimeOffset From, DateTimeOffset To) LateRun { get; set; }

        /// <summary>Cleared by hand while the cause lasted, as when a fallen resident is lifted into bed.</summary>
        public bool IsDismissed { get; set; }

        /// <summary>Evidence up to this moment belongs to an alert that has been dealt with.</summary>
        public DateTimeOffset AnsweredUntil { get; set; } = DateTimeOffset.MinValue;
    }
}
