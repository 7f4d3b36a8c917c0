using System.Collections.Concurrent;
using Aed.Sites;
using Aed.Tracking.Space;

namespace Aed.Station.State;

/// <summary>Each site's plans, read once and shared by the trackers and the page.</summary>
internal sealed class Buildings
{
    private readonly ConcurrentDictionary<Site, Building> _bySite = new(ReferenceEqualityComparer.Instance);

    public static bool HasPlans(Site? site) => site is not null && site.Floors.Any(floor => floor.PlanPath is not null);

    /// <summary>Null for a site without plans.</summary>
    public Building? Find(Site? site) => HasPlans(site) ? _bySite.GetOrAdd(site!, Building.Load) : null;
}
