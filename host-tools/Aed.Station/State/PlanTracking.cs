using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Aed.Common;
using Aed.Dispatch;
using Aed.Link;
using Aed.Sites;
using Aed.Tracking;
using NetTopologySuite.Geometries;

namespace Aed.Station.State;

/// <summary>
/// Follows wearers on the floor plans. A stride can take milliseconds, so this has its own queue and never delays an alarm.
/// </summary>
internal sealed class PlanTracking(Buildings buildings, Action<string> warn)
{
    private const int QueueLimit = 20_000;
    private const double EntranceSigmaM = 1.5;

    private readonly ConditionalWeakTable<Wearer, Follower> _followers = [];

    // A tracker widens its circle for strides that it misses, so overload may drop some.
    private readonly Channel<Job> _jobs = Channel.CreateBounded<Job>(
        new BoundedChannelOptions(QueueLimit) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });

    public void Add(Wearer wearer, Reading reading) => Enqueue(wearer, follower =>
    {
        follower.Tracker?.SetFloor(reading.Floor, reading.IsFloorCertain, reading.Activity);
        if (follower.Remembered is { Position: { } position, Reading: var last }
            && (last.Boot, last.Steps, last.Floor) == (reading.Boot, reading.Steps, follower.Tracker?.Level))
        {
            follower.Tracker?.SetPosition(new PlanPoint(position.XM, position.YM), position.SigmaM);
        }

        follower.Remembered = null;
    });

    /// <summary>
    /// Takes up a position from the log. It is kept if the wearer has not taken a step since: one who lies unconscious
    /// through a restart will never walk far enough to be found again.
    /// </summary>
    public void Resume(Wearer wearer, LoggedReading last) => Enqueue(wearer, follower => follower.Remembered = last);

    public void Add(Wearer wearer, Stride stride) => Enqueue(wearer, follower =>
    {
        // The floor arrives in a reading some time after the order to anchor, so the entrance waits for it.
        if (follower.Entrance is { } entrance
            && follower.Tracker?.Level == entrance.Level
            && follower.Site.PlanFrame is { } frame)
        {
            follower.Tracker.SetPosition(frame.ToPlan(entrance.Position), EntranceSigmaM);
        }

        follower.Entrance = null;
        follower.Tracker?.AddStride(stride.Boot, stride.Number, stride.LengthM, stride.TurnRad);
    });

    /// <summary>The wearer's next stride starts from this entrance.</summary>
    public void StartAt(Wearer wearer, Entrance entrance) => Enqueue(wearer, follower => follower.Entrance = entrance);

    public async Task RunAsync(Situation situation, CancellationToken cancellation)
    {
        await foreach (var (wearer, site, work) in _jobs.Reader.ReadAllAsync(cancellation).ConfigureAwait(false))
        {
            if (!_followers.TryGetValue(wearer, out var follower) || !ReferenceEquals(follower.Site, site))
            {
                follower = new Follower(site, CreateTracker(site));
                _followers.AddOrUpdate(wearer, follower);
            }

            work(follower);
            var place = follower.Place = PlaceOf(follower);
            situation.Change((_, _) => wearer.Place = place);
        }
    }

    private Place? PlaceOf(Follower follower)
    {
        if (follower.Remembered is { Reading.Floor: { } lastLevel, Position: { } lastPosition })
        {
            return new Place(lastLevel, lastPosition);
        }

        if (follower.Tracker is not { Level: { } level, Position: { } found })
        {
            return null;
        }

        var position = new PlanPosition(Math.Round(found.At.XM, 2), Math.Round(found.At.YM, 2), Math.Round(found.SigmaM, 2));
        if (follower.Place is { } last && last.Level == level && last.Position == position)
        {
            return last;
        }

        var point = new Point(position.XM, position.YM);
        var room = buildings.Find(follower.Site)!.Plans[level].Shapes
            .Where(shape => shape is { Name: not null, Kind: not ShapeKind.Outline, Geometry: Polygon })
            .Where(shape => shape.Geometry.Contains(point))
            .MinBy(shape => shape.Geometry.Area);
        return new Place(level, position, room?.Name);
    }

    private void Enqueue(Wearer wearer, Action<Follower> work)
    {
        if (Buildings.HasPlans(wearer.Site))
        {
            _jobs.Writer.TryWrite(new Job(wearer, wearer.Site!, work));
        }
    }

    private WearerTracker? CreateTracker(Site site)
    {
        try
        {
            return new WearerTracker(buildings.Find(site)!);
        }
        catch (Exception problem) when (problem is UserException or IOException or UnauthorizedAccessException)
        {
            warn($"No positions in {site.Name}: {problem.Message}");
            return null;
        }
    }

    private sealed record Job(Wearer Wearer, Site Site, Action<Follower> Work);

    private sealed record Follower(Site Site, WearerTracker? Tracker)
    {
        public Entrance? Entrance { get; set; }

        public LoggedReading? Remembered { get; set; }

        public Place? Place { get; set; }
    }
}
