using Aed.Dispatch;
using Aed.Link;
using Aed.Sites;
using Aed.Station.Alerts;

namespace Aed.Station.State;

/// <summary>All that the console holds in memory about one wearer. Guarded by <see cref="Situation"/>'s lock.</summary>
internal sealed class Wearer
{
    private const int RecentRawLimit = 400;
    private const double BriskStepsPerS = 2;

    private readonly Queue<RawSample> _recentRaw = new();
    private RawSample? _lastRaw;

    public Wearer(WearerSettings settings, Site? site, Action<Wearer, Alert, string> onAlertChange)
    {
        Settings = settings;
        Site = site;
        Alerts = new WearerAlerts(settings.Id, (alert, state) => onAlertChange(this, alert, state));
    }

    public string Id => Settings.Id;

    public WearerSettings Settings { get; set; }

    /// <summary>The building of the last floor that was heard of.</summary>
    public Site? Site { get; private set; }

    public WearerAlerts Alerts { get; }

    public StandingOrders Orders { get; } = new();

    /// <summary>The newest reading. A wearer without one is not shown.</summary>
    public Reading? Reading { get; private set; }

    /// <summary>By the clock of the computer whose radio it was.</summary>
    public DateTimeOffset HeardAt { get; set; }

    /// <summary>When a live reading last arrived, by this computer's clock.</summary>
    public DateTimeOffset LiveAt { get; set; }

    /// <summary>When the outputs were last told of this wearer.</summary>
    public DateTimeOffset PublishedAt { get; set; }

    public DeviceStatus? Status { get; set; }

    public int? BatteryPercent { get; set; }

    /// <summary>Counts on across reboots, with as many steps as would fit in the time that a reboot hides.</summary>
    public double StepsWalked { get; private set; }

    /// <summary>Where the tracker puts the wearer, on the last floor that they arrived at.</summary>
    public Place? Place { get; set; }

    public PlanPosition? Position =>
        Place is { } place && ReferenceEquals(place.Site, Site) && place.Level == Reading?.Floor
            ? place.PositionAfter(StepsWalked)
            : null;

    public LoggedReading Newest => new(Reading!, BatteryPercent, Position);

    /// <summary>The situation's revision when this wearer last changed.</summary>
    public long Revision { get; set; }

    public IEnumerable<RawSample> RecentRaw => _recentRaw;

    public void TakeNewest(Reading reading, KnownSites sites)
    {
        StepsWalked += Reading is { } last ? StepsBetween(last, reading) : 0;
        Reading = sites.WithoutForeignFloor(new LoggedReading(reading)).Reading;
        Site = sites.Find(reading.SiteId) ?? Site;
    }

    public void Remember(RawSample sample)
    {
        if (_lastRaw?.Boot != sample.Boot)
        {
            _recentRaw.Clear();
        }
        else if (sample.Index <= _lastRaw.Index)
        {
            return;
        }

        _lastRaw = sample;
        _recentRaw.Enqueue(sample);
        if (_recentRaw.Count > RecentRawLimit)
        {
            _recentRaw.Dequeue();
        }
    }

    /// <summary>Moves every remembered moment with a clock that was set back, so that ages and waits stay true.</summary>
    public void SetBack(TimeSpan step)
    {
        Reading = Reading?.SetBack(step);
        Status = Status?.SetBack(step);
        (HeardAt, LiveAt, PublishedAt) = (HeardAt.Less(step), LiveAt.Less(step), PublishedAt.Less(step));
        Orders.SetBack(step);
        foreach (var episode in Alerts.Episodes)
        {
            episode.SetBack(step);
        }
    }

    private static double StepsBetween(Reading last, Reading next)
    {
        if (next.Boot == last.Boot)
        {
            return Math.Abs(next.Steps - last.Steps);
        }

        double hiddenS = (next.MeasuredAt - last.MeasuredAt).TotalSeconds - next.UptimeS;
        return next.Steps + (BriskStepsPerS * Math.Max(0, hiddenS));
    }
}
