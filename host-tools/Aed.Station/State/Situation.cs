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
    private readonly LogWriter _log;
    private readonly PlanTracking _tracking;
    private readonly AlertRules _rules;
    private readonly Roster _roster;
    private readonly DateTimeOffset _startedAt;

    public Situation(StationOptions options, LogWriter log, PlanTracking tracking, SavedState saved)
    {
        _options = options;
        _log = log;
        _tracking = tracking;
        _rules = new AlertRules(options.Profile ?? Profile.Lab);
        _roster = new Roster(options, log);
        _startedAt = Now;
        _roster.Restore(saved, _rules, _startedAt);
        foreach (var wearer in _roster.Shown)
        {
            tracking.Resume(wearer, saved.LastReadings[wearer.Id]);
        }
    }

    public long Revision => Use((roster, _) => roster.Revision);

    private DateTimeOffset Now => _options.Time.GetUtcNow();

    public void Accept(WearerEvent heard)
    {
        lock (_gate)
        {
            if (!IsSound(heard) || _roster.Enrol(heard.WearerId) is not { } wearer)
            {
                return;
            }

            switch (heard)
            {
                case Reading reading:
                    Accept(wearer, reading);
                    break;
                case Stride stride:
                    _tracking.Add(wearer, stride);
                    break;
                case RawSample sample:
                    wearer.Remember(sample);
                    wearer.Orders.RawHeardAt = Now;
                    _log.Append(sample);
                    break;
                case DeviceStatus status when !(status.HeardAt < wearer.Status?.HeardAt):
                    wearer.Status = status;
                    wearer.BatteryPercent = status.BatteryPercent ?? wearer.BatteryPercent;
                    _roster.MarkChanged(wearer);
                    break;
            }
        }
    }

    /// <summary>Notices what no event announces: silence, and alerts that nobody has answered.</summary>
    public void Tick()
    {
        lock (_gate)
        {
            var now = Now;
            _roster.SetLogProblem(_log.Problem);
            foreach (var wearer in _roster.Shown)
            {
                // Wearables need time to find a console that has just started, and a sleeping one is silent on purpose.
                if (now - wearer.HeardAt >= _rules.LongestSilence
                    && now - _startedAt >= _rules.LongestSilence
                    && !wearer.Reading!.Conditions.HasFlag(Conditions.Sleeping))
                {
                    wearer.Alerts.Observe(AlertKind.NoSignal, hasCause: true, now, now);
                }

                wearer.Alerts.EscalateUnanswered(_options.EscalateAfter, now);
            }
        }
    }

    /// <summary>What has changed since an earlier snapshot's revision, or everything.</summary>
    public Snapshot TakeSnapshot(long sinceRevision = -1) => Use((roster, now) => roster.TakeSnapshot(sinceRevision, now));

    public WearerReport ReportOn(string wearerId) => Use((roster, _) => roster.ReportOn(roster.GetShown(wearerId)));

    public List<DueOrder> TakeDueOrders() => Use((roster, now) =>
    {
        var due = new List<DueOrder>();
        foreach (var wearer in roster.Shown.Where(wearer => (now - wearer.HeardAt).TotalSeconds < WearerView.NoSignalAfterS))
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
            return use(_roster, Now);
        }
    }

    public void Change(Action<Roster, DateTimeOffset> change)
    {
        lock (_gate)
        {
            change(_roster, Now);
        }
    }

    /// <summary>One value that the log or the page could not hold must not stop them for everyone else.</summary>
    private static bool IsSound(WearerEvent heard) => heard switch
    {
        Reading reading => Enum.IsDefined(reading.Activity)
            && double.IsFinite(reading.HeightM + reading.SigmaM + reading.MotionlessS + reading.UptimeS),
        RawSample sample => double.IsFinite(
            (sample.AccelerationMps2 + sample.AngularRateRadps + (sample.MagneticFieldUt ?? default)).LengthSquared()
            + (sample.PressurePa ?? 0) + sample.UptimeS),
        _ => true,
    };

    private void Accept(Wearer wearer, Reading reading)
    {
        var now = Now;
        if (reading.HeardAt > wearer.HeardAt)
        {
            // A gateway whose clock runs ahead must not make a silent wearer look fresh.
            wearer.HeardAt = reading.HeardAt < now ? reading.HeardAt : now;
        }

        if (!wearer.IsNewest(reading))
        {
            AcceptLate(wearer, reading, now);
            return;
        }

        wearer.Reading = reading.MeasuredAt <= now ? reading : reading with { MeasuredAt = now };
        _log.Append(new LoggedReading(reading, wearer.BatteryPercent, wearer.Position));
        foreach (var kind in AlertKind.LeastUrgentFirst)
        {
            // A spooled reading can be the newest and still too old to show that the signal is back.
            bool isStillSilent = kind == AlertKind.NoSignal && now - wearer.HeardAt >= _rules.LongestSilence;
            if (!isStillSilent)
            {
                wearer.Alerts.Observe(
                    kind, _rules.HasCause(kind, reading, wearer.Settings.RestrictedFloors), reading.MeasuredAt, now);
            }
        }

        _tracking.Add(wearer, reading);
        _roster.NoteEvacuationAnswer(wearer, now);
        if (_options.RecordsAllRaw)
        {
            _roster.SetRecording(wearer, isOn: true, now);
        }

        _roster.MarkChanged(wearer);
        _roster.Publish(wearer);
    }

    private void AcceptLate(Wearer wearer, Reading reading, DateTimeOffset now)
    {
        _log.Append(new LoggedReading(reading));
        foreach (var kind in AlertKind.All.Where(kind => _rules.HasCause(kind, reading, wearer.Settings.RestrictedFloors)))
        {
            wearer.Alerts.ObserveLate(kind, reading.MeasuredAt, now);
        }
    }
}
