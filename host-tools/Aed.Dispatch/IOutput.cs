using Aed.Link;
using Aed.Sites;

namespace Aed.Dispatch;

/// <summary>A system outside AED that is told where wearers are. Calls return at once; delivery is in the background.</summary>
internal interface IOutput : IAsyncDisposable
{
    /// <summary>Called first. An output whose messages must outlive the process keeps them here.</summary>
    void Resume(IOutbox outbox)
    {
    }

    void Publish(WearerReport report);

    void Publish(AlertReport alert);

    /// <summary>The wearer's data was deleted: withdraw whatever the other system retains.</summary>
    void Forget(string wearerId);
}

/// <summary>What the console knows of one wearer now.</summary>
internal sealed record WearerReport(string Name, Reading Reading, Site? Site)
{
    public int? BatteryPercent { get; init; }

    /// <summary>Null unless the wearer is tracked on a floor plan.</summary>
    public PlanPosition? Position { get; init; }

    /// <summary>The kinds of alert that are open, such as "fall".</summary>
    public IReadOnlyList<string> OpenAlerts { get; init; } = [];

    public bool IsSimulated { get; init; }
}

/// <summary>In the site's plan coordinates, with one standard deviation.</summary>
internal sealed record PlanPosition(double XM, double YM, double SigmaM);

/// <summary>A change in an alert. State is "raised", "escalated", "acknowledged" or "cleared".</summary>
/// <param name="BeganAt">When its cause began: long before it was raised, if that happened out of reach.</param>
internal sealed record AlertReport(
    string AlertId, string Kind, string State, DateTimeOffset At, DateTimeOffset BeganAt, WearerReport Wearer);
