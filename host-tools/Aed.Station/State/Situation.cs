using Aed.Common;
using Aed.Dispatch;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Station.Alerts;
using Aed.Station.Storage;

namespace Aed.Station.State;

/// <summary>Where everyone is and what is wrong, kept up to date from the wearables' events. Safe from any thread.</summary>
internal sealed class Situation
{
    private readonly Lock _gate = new();
    private readonly StationOptions _options;
    private readonly KnownSites _sites;
    private readonly LogWriter _log;
    private readonly PlanTracking _tracking;
    private readonly AlertRules _rules;
    private readonly Roster _roster;
    private readonly ClockWatch _clock;
    private DateTimeOffset _startedAt;

    public Situation(StationOptions options, KnownSites sites, LogWriter log, PlanTracking tracking, LogReader saved)
    {
        (_options, _sites, _log, _tracking) = (options, sites, log, tracking);
        _rules = new AlertRules(options.Profile ?? Profile.Lab);
        _roster = new Roster(options, sites, log);
        _clock = new ClockWatch(options.Time);
        _startedAt = options.Time.GetUtcNow();
        _roster.Restore(saved.ReadSavedState(), saved.Read(ErasureTable.Read), _rules, _startedAt);
        foreach (var wearer in _roster.Shown)
        {
            tracking.Resume(wearer);
        }
    }

    public long Revision => Use((roster, _) => roster.Revision);

    public void Accept(WearerEvent heard)
    {
        lock (_gate)
        {
            var now = ReadClock();
            if (!heard.IsSound() || IsErased(heard) || _roster.Enrol(heard.WearerId) is not { } wearer)
            {
                return;
            }

            // A clock that runs ahead must not make a silent wearer look fresh.
            switch (heard.HeardAt > now ? heard.SetBack(heard.HeardAt - now) : heard)
            {
                case Reading reading:
                    Accept(wearer, reading.MeasuredAt > now ? reading with { MeasuredAt = now } : reading, now);
                    break;
                case Stride stride:
                    _tracking.Add(wearer, stride);
                    break;
                case RawSample sample:
                    wearer.Remember(sample);
                    wearer.Orders.RawHeardAt = now;
                    _log.Append(sample);
                    break;
                case DeviceStatus status when wearer.Status is null || status.HeardAt >= wearer.Status.HeardAt:
                    wearer.Status = status;
                    wearer.BatteryPercent = status.BatteryPercent ?? wearer.BatteryPercent;
                    _roster.MarkChanged(wearer);
                    break;
            }
        }
    }

    /// <summary>Notices what no event announces: silence, and alerts that nobody has answered.</summary>
    public void Tick() => Change((roster, now) =>
    {
        roster.SetLogProblem(_log.Problem);
        foreach (var wearer in roster.Shown)
        {
            // Wearables need time to find a console that has just started, and a sleeping one is silent on purpose.
            bool isExcused = now - _startedAt < _rules.LongestSilence || wearer.Reading!.Conditions.HasFlag(Conditions.Sleeping);
            if (IsSilent(wearer, now) && !isExcused)
            {
                wearer.Alerts[AlertKind.NoSignal].Observe(hasCause: true, now, now);
            }

            foreach (var episode in wearer.Alerts.Episodes)
            {
                episode.EscalateIfUnanswered(_options.EscalateAfter, now);
            }

            if (AreOutputsDue(wearer, now))
            {
                roster.Publish(wearer, now);
            }
        }
    });

    /// <summary>What has changed since an earlier snapshot's revision, or everything.</summary>
    public Snapshot TakeSnapshot(long sinceRevision = -1) => Use((roster, now) => roster.TakeSnapshot(sinceRevision, now));

    public WearerReport ReportOn(string wearerId) => Use((roster, _) => roster.ReportOn(roster.GetShown(wearerId)));

    public List<DueOrder> TakeDueOrders() => Use((roster, now) =>
    {
        var due = new List<DueOrder>();
        foreach (var wearer in roster.Shown.Where(wearer => now - wearer.LiveAt < WearerLocation.StaleAfter))
        {
            if (wearer.Orders.TakeNext(wearer.Reading!, roster.IsEvacuating, _options.Profile, now) is { } command)
            {
                due.Add(new DueOrder(wearer, command, wearer.Reading!.Boot));
            }
        }

        return due;
    });

    public void Complete(DueOrder order, CommandOutcome outcome) =>
        Change((_, now) => order.Wearer.Orders.Complete(order.Command, outcome, order.Boot, now));

    /// <summary>Runs under the lock. Nothing mutable may be kept from it.</summary>
    public T Use<T>(Func<Roster, DateTimeOffset, T> use)
    {
        lock (_gate)
        {
            return use(_roster, ReadClock());
        }
    }

    public void Change(Action<Roster, DateTimeOffset> change)
    {
        lock (_gate)
        {
            change(_roster, ReadClock());
        }
    }

    /// <summary>Outputs are told once that a floor has gone stale, and again and again for as long as an alert is open.</summary>
    private static bool AreOutputsDue(Wearer wearer, DateTimeOffset now)
    {
        var measuredAt = wearer.Reading!.MeasuredAt;
        bool wasFreshWhenTold = wearer.PublishedAt - measuredAt < WearerLocation.StaleAfter;
        return wasFreshWhenTold
            ? now - measuredAt >= WearerLocation.StaleAfter
            : now - wearer.PublishedAt >= WearerLocation.StaleAfter && wearer.Alerts.Open.Any();
    }

    private DateTimeOffset ReadClock()
    {
        var (now, stepBack) = _clock.Read();
        if (stepBack is { } step)
        {
            _startedAt = _startedAt.Less(step);
            _roster.SetBack(step);
            _roster.Record(new JournalEntry(now, "clock", $"The clock was set back by {Spoken.Duration(step.TotalSeconds)}"));
        }

        return now;
    }

    // Whatever is live is new, whichever clock dated it.
    private bool IsErased(WearerEvent heard) =>
        heard is Reading { IsBackfill: true } reading && _roster.IsErased(reading.WearerId, reading.MeasuredAt);

    private bool IsSilent(Wearer wearer, DateTimeOffset now) => now - wearer.HeardAt >= _rules.LongestSilence;

    private void Accept(Wearer wearer, Reading reading, DateTimeOffset now)
    {
        wearer.HeardAt = reading.HeardAt > wearer.HeardAt ? reading.HeardAt : wearer.HeardAt;
        wearer.LiveAt = reading.IsBackfill ? wearer.LiveAt : now;
        if (wearer.Reading is null || reading.Follows(wearer.Reading))
        {
            AcceptNewest(wearer, reading, now);
        }
        else
        {
            AcceptLate(wearer, reading, now);
        }
    }

    private void AcceptNewest(Wearer wearer, Reading reading, DateTimeOffset now)
    {
        wearer.TakeNewest(reading, _sites);
        _log.Append(wearer.Newest with { Reading = reading });
        foreach (var kind in AlertKind.LeastUrgentFirst)
        {
            // A spooled reading can be the newest and still too old to show that the signal is back.
            if (kind != AlertKind.NoSignal || !IsSilent(wearer, now))
            {
                wearer.Alerts[kind].Observe(_rules.HasCause(kind, wearer.Reading!, wearer), reading.MeasuredAt, now);
            }
        }

        _tracking.AddNewest(wearer);
        _roster.NoteEvacuationAnswer(wearer, now);
        if (_options.RecordsAllRaw)
        {
            _roster.SetRecording(wearer, isOn: true, now);
        }

        _roster.MarkChanged(wearer);
        _roster.Publish(wearer, now);
    }

    private void AcceptLate(Wearer wearer, Reading reading, DateTimeOffset now)
    {
        _log.Append(new LoggedReading(reading));
        foreach (var kind in AlertKind.All.Where(kind => kind.IsAlarm))
        {
            wearer.Alerts[kind].ObserveLate(_rules.HasCause(kind, reading, wearer), reading.MeasuredAt, now);
        }
    }
}
