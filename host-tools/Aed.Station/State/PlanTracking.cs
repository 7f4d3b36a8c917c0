using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Aed.Link;
using Aed.Sites;

namespace Aed.Station.State;

/// <summary>
/// Follows wearers on the floor plans. A stride can take milliseconds, so this has its own queue and never delays an alarm.
/// </summary>
internal sealed class PlanTracking(Buildings buildings, Action<string> warn)
{
    private const int QueueLimit = 20_000;

    // By wearer, then by site. Null stands for a follower that has failed.
    private readonly ConditionalWeakTable<Wearer, Dictionary<string, PlanFollower?>> _followers = [];

    // A tracker widens its circle for strides that it misses, so overload may drop some.
    private readonly Channel<Job> _jobs = Channel.CreateBounded<Job>(
        new BoundedChannelOptions(QueueLimit) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });

    public void AddNewest(Wearer wearer)
    {
        var (reading, stepsWalked) = (wearer.Reading!, wearer.StepsWalked);
        Enqueue(wearer, wearer.Site, follower => follower.Add(reading, stepsWalked));
    }

    public void Add(Wearer wearer, Stride stride)
    {
        double stepsWalked = wearer.StepsWalked;
        Enqueue(wearer, wearer.Site, follower => follower.Add(stride, stepsWalked));
    }

    public void Resume(Wearer wearer)
    {
        var last = wearer.Newest;
        Enqueue(wearer, wearer.Site, follower => follower.Resume(last));
    }

    public void StartAt(Wearer wearer, Site site, Entrance entrance) =>
        Enqueue(wearer, site, follower => follower.StartAt(entrance));

    public async Task RunAsync(Situation situation, CancellationToken cancellation)
    {
        await foreach (var job in _jobs.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
        {
            var place = Run(job);
            situation.Change((_, _) => job.Wearer.Place = place);
        }
    }

    private void Enqueue(Wearer wearer, Site? site, Action<PlanFollower> work)
    {
        if (Buildings.HasPlans(site))
        {
            _jobs.Writer.TryWrite(new Job(wearer, site!, work));
        }
    }

    private Place? Run(Job job)
    {
        var (wearer, site, work) = job;
        var bySite = _followers.GetOrCreateValue(wearer);
        try
        {
            if (!bySite.TryGetValue(site.Id, out var follower))
            {
                follower = bySite[site.Id] = new PlanFollower(site, buildings.Find(site)!);
            }

            if (follower is not null)
            {
                work(follower);
            }

            return follower?.Locate();
        }
        catch (Exception problem)
        {
            // Floors and alarms must outlive a bad plan.
            bySite[site.Id] = null;
            warn($"No positions for {wearer.Id} in {site.Name}: {problem.Message}");
            return null;
        }
    }

    private sealed record Job(Wearer Wearer, Site Site, Action<PlanFollower> Work);
}
