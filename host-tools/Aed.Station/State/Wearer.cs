using Aed.Dispatch;
using Aed.Link;
using Aed.Sites;
using Aed.Station.Alerts;

namespace Aed.Station.State;

/// <summary>All that the console holds in memory about one wearer. Guarded by <see cref="Situation"/>'s lock.</summary>
internal sealed class Wearer
{
    private const int RecentRawLimit = 400;

    /// <summary>Two paths may date one reading differently, but not by this much.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromMinutes(1);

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

    public Site? Site { get; set; }

    public WearerAlerts Alerts { get; }

    public StandingOrders Orders { get; } = new();

    /// <summary>The newest reading. A wearer without one is not shown.</summary>
    public Reading? Reading { get; set; }

    public DateTimeOffset HeardAt { get; set; } = DateTimeOffset.MinValue;

    public DeviceStatus? Status { get; set; }

    public int? BatteryPercent { get; set; }

    /// <summary>Where the tracker puts the wearer, on the last floor that they arrived at.</summary>
    public Place? Place { get; set; }

    public PlanPosition? Position => Place is { } place && place.Level == Reading?.Floor ? place.Position : null;

    /// <summary>The situation's revision when this wearer last changed.</summary>
    public long Revision { get; set; }

    public IEnumerable<RawSample> RecentRaw => _recentRaw;

    /// <summary>False for a duplicate, and for anything back-filled from before the newest reading.</summary>
    public bool IsNewest(Reading candidate)
    {
        if (Reading is not { } newest)
        {
            return true;
        }

        if (candidate.Boot != newest.Boot)
        {
            return candidate.MeasuredAt > newest.MeasuredAt;
        }

        // A reflashed wearable counts its boots afresh, so the same boot number can start over.
        return candidate.Sequence > newest.Sequence || candidate.MeasuredAt > newest.MeasuredAt + ClockSlack;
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
}

internal sealed record Place(int Level, PlanPosition Position, string? Room = null);
