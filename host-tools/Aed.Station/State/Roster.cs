using Aed.Dispatch;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Station.Alerts;
using Aed.Station.Storage;

namespace Aed.Station.State;

/// <summary>The wearers and the order to leave. Each change goes to the log, the outputs and the page. Not thread-safe.</summary>
internal sealed class Roster(StationOptions options, KnownSites sites, LogWriter log)
{
    public const int WearerLimit = 5000;

    private readonly Dictionary<string, Wearer> _wearers = [];
    private readonly Dictionary<string, DateTimeOffset> _erasedAt = [];
    private Evacuation? _evacuation;
    private string? _logProblem;
    private int _lastNumber;
    private bool _hasWarnedOfLimit;
    private long _revision;
    private long _boardRevision;
    private long _removalRevision;

    public IEnumerable<Wearer> Shown => _wearers.Values.Where(wearer => wearer.Reading is not null);

    /// <summary>Rises with every change.</summary>
    public long Revision => _revision;

    public bool IsEvacuating => _evacuation is { IsInForce: true };

    public void Restore(SavedState saved, IEnumerable<Erasure> erasures, AlertRules rules, DateTimeOffset now)
    {
        _evacuation = saved.LastEvacuation;
        foreach (var settings in saved.Settings)
        {
            Resumption.Resume(Add(settings), saved, sites, rules, now);
        }

        foreach (var erasure in erasures)
        {
            _erasedAt[erasure.WearerId] = erasure.At;
        }

        // They may have been erased while no console ran, or while an output was out of reach.
        _erasedAt.Keys.Except(_wearers.Keys).ToList().ForEach(WithdrawFromOutputs);

        // An order that nobody withdrew must not greet the next incident.
        if (now - _evacuation?.OrderedAt > SavedState.RecallSpan)
        {
            SetEvacuation(isOrdered: false, by: "lapsed", now);
        }
    }

    /// <summary>Whether what was measured then has been erased. Back-fill must not bring it back.</summary>
    public bool IsErased(string id, DateTimeOffset measuredAt) => _erasedAt.TryGetValue(id, out var at) && measuredAt <= at;

    public Wearer? Find(string id) => _wearers.GetValueOrDefault(id);

    public Wearer Get(string id) => Find(id) ?? throw new NotFoundException($"No wearer has the id '{id}'.");

    public Wearer GetShown(string id) =>
        Get(id) is { Reading: not null } wearer
            ? wearer
            : throw new NotFoundException($"Wearer '{id}' has not been heard lately.");

    /// <summary>Finds or adds a wearer. Null once the roster is full.</summary>
    public Wearer? Enrol(string id)
    {
        if (Find(id) is { } known)
        {
            return known;
        }

        if (_wearers.Count >= WearerLimit)
        {
            if (!_hasWarnedOfLimit)
            {
                options.Warn($"This console holds {WearerLimit} wearers and ignores new ones. Delete some, or split the site.");
                _hasWarnedOfLimit = true;
            }

            return null;
        }

        var wearer = Add(new WearerSettings(id, _lastNumber + 1));
        Configure(wearer, wearer.Settings);
        return wearer;
    }

    public void Configure(Wearer wearer, WearerSettings settings)
    {
        wearer.Settings = settings;
        log.Change(database => WearerTable.Save(database, settings));
        MarkChanged(wearer);
    }

    public void Erase(string id, DateTimeOffset now)
    {
        _wearers.Remove(id);
        _erasedAt[id] = now;
        _removalRevision = _boardRevision = ++_revision;
        log.Erase(new Erasure(id, now));
        WithdrawFromOutputs(id);
    }

    public void SetEvacuation(bool isOrdered, string? by, DateTimeOffset now)
    {
        if (isOrdered == IsEvacuating)
        {
            return;
        }

        var evacuation = _evacuation = isOrdered ? new Evacuation(now) : _evacuation! with { WithdrawnAt = now };
        log.Change(database => JournalTable.Save(database, evacuation));
        string change = isOrdered ? "ordered" : "withdrawn";
        Record(new JournalEntry(now, $"evacuation_{change}", $"Evacuation {change}", By: by));
        foreach (var wearer in Shown)
        {
            wearer.Orders.Evacuation.Restart(isOrdered);
            MarkChanged(wearer);
        }
    }

    public void NoteEvacuationAnswer(Wearer wearer, DateTimeOffset now)
    {
        if (IsEvacuating && wearer.Orders.Evacuation.Note(wearer.Reading!, _evacuation!))
        {
            Record(new JournalEntry(now, "evacuation_acknowledged", "Evacuation acknowledged", wearer.Id));
        }
    }

    public void SetRecording(Wearer wearer, bool isOn, DateTimeOffset now)
    {
        var open = wearer.Orders.Recording;
        if (isOn == (open is not null))
        {
            return;
        }

        var recording = open is null
            ? new RawRecording(Guid.NewGuid().ToString("N"), wearer.Id, now)
            : open with { StoppedAt = now };
        wearer.Orders.SetRecording(isOn ? recording : null, restartsEstimator: options.Profile is null or Profile.Lab);
        log.Change(database => RawTable.Save(database, recording));
        Record(new JournalEntry(now, "recording", isOn ? "Raw recording started" : "Raw recording stopped", wearer.Id));
        MarkChanged(wearer);
    }

    public void Record(JournalEntry entry)
    {
        log.Change(database => JournalTable.Append(database, entry));
        _boardRevision = ++_revision;
    }

    public void SetLogProblem(string? problem)
    {
        if (problem != _logProblem)
        {
            _logProblem = problem;
            _boardRevision = ++_revision;
        }
    }

    public void SetBack(TimeSpan step)
    {
        foreach (var wearer in _wearers.Values)
        {
            wearer.SetBack(step);
            MarkChanged(wearer);
        }
    }

    public void MarkChanged(Wearer wearer) => wearer.Revision = ++_revision;

    public void Publish(Wearer wearer, DateTimeOffset now)
    {
        wearer.PublishedAt = now;
        foreach (var output in options.Outputs)
        {
            output.Publish(ReportOn(wearer));
        }
    }

    public WearerReport ReportOn(Wearer wearer) => new(wearer.Settings.DisplayName, wearer.Reading!, wearer.Site)
    {
        BatteryPercent = wearer.BatteryPercent,
        Position = wearer.Position,
        OpenAlerts = [.. wearer.Alerts.Open.Select(alert => alert.Kind.Name)],
        IsSimulated = options.IsSimulated,
    };

    public Snapshot TakeSnapshot(long sinceRevision, DateTimeOffset now)
    {
        bool isComplete = sinceRevision < _removalRevision;
        var wearers = Shown.Where(wearer => isComplete || wearer.Revision > sinceRevision).Select(wearer => ViewOf(wearer, now));
        var board = sinceRevision < _boardRevision ? DrawUpBoard() : null;
        return new Snapshot(now, _revision, isComplete, [.. wearers.OrderBy(wearer => wearer.Number)], board);
    }

    public WearerView ViewOf(Wearer wearer, DateTimeOffset now)
    {
        var view = WearerView.Of(wearer.Settings, wearer.Site, wearer.Newest, wearer.HeardAt, now);
        return view with
        {
            Position = view.Position is null ? null : view.Position with { Room = wearer.Place!.Room },
            Evacuation = IsEvacuating ? wearer.Orders.Evacuation.StateOf(wearer.Reading!) : null,
            IsRecording = wearer.Orders.Recording is not null,
            Counters = wearer.Status is { } status ? Counters.Of(status) : null,
        };
    }

    private Board DrawUpBoard() => new(
        AlertView.ByUrgency(Shown.SelectMany(wearer => wearer.Alerts.Open)),
        IsEvacuating ? _evacuation!.OrderedAt : null,
        _logProblem);

    private Wearer Add(WearerSettings settings)
    {
        _lastNumber = Math.Max(_lastNumber, settings.Number);
        return _wearers[settings.Id] = new Wearer(settings, sites.Own, OnAlertChange);
    }

    private void WithdrawFromOutputs(string id)
    {
        foreach (var output in options.Outputs)
        {
            output.Forget(id);
        }
    }

    private void OnAlertChange(Wearer wearer, Alert alert, string state)
    {
        // Outputs come first, so that an alert which is on disk is in the outbox too.
        var now = options.Time.GetUtcNow();
        foreach (var output in options.Outputs)
        {
            output.Publish(new AlertReport(alert.Id, alert.Kind.Name, state, now, alert.BeganAt, ReportOn(wearer)));
        }

        // The reading goes with the alert, so that even a full disk keeps where the wearer was. Earlier ones may not be there.
        var last = wearer.Newest with { Reading = wearer.Reading! with { CompleteThrough = -1 } };
        log.Change(database =>
        {
            ReadingTable.Append(database, last);
            AlertTable.Save(database, alert);
        });
        Record(JournalEntry.Of(alert, state, now));
    }
}
