using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;

namespace Aed.Tracking;

/// <summary>
/// Fuses steps, scans, satellite fixes, tags and floors, given in time order. Each method returns the new position, or null
/// if the input changed nothing or the position is unknown.
/// </summary>
internal sealed class Tracker
{
    /// <summary>How long to wait for a first fix before searching the whole plan, which costs far more.</summary>
    private const int StepsToAwaitFix = 20;

    private readonly ContextMap _map;
    private readonly TrackerOptions _options;
    private readonly SchemeController _controller;
    private readonly FloorTransitions _transitions;
    private IFusion? _fusion;
    private bool _hasHeightFloor;

    public Tracker(ContextMap map, TrackerOptions options)
    {
        _map = map;
        _options = options;
        _controller = new SchemeController(map, options.Level);
        _transitions = new FloorTransitions(options.Level);
        if (_controller.Current is { } context)
        {
            Begin(context, timeS: 0);
        }
    }

    public TrackPoint? Add(Step step)
    {
        // Crossings wait for a step, so the floors that an elevator passes are never entered.
        FollowRadios(step.TimeS);
        _fusion?.Move(step with { CompassRad = step.CompassRad + _map.CompassOffsetRad }, _transitions.IsBetweenFloors);
        _controller.Follow(_fusion?.Position, _transitions.IsBetweenFloors);
        return Report(step.TimeS, null);
    }

    public TrackPoint? Add(RadioScan scan)
    {
        _controller.Hear(scan);
        FindFirstContext(scan.TimeS);
        return _controller.Current is { } context && _map.Match(context, scan) is { } match ? Observe(match.Fix) : null;
    }

    public TrackPoint? Add(GnssFix fix)
    {
        _controller.Hear(fix);
        FindFirstContext(fix.TimeS);
        return _controller.Current == Context.Outdoors && fix.AccuracyM > 0 && _map.Building.Site?.PlanFrame is { } frame
            ? Observe(Fix.Gps(fix.TimeS, frame.ToPlan(new GeoPoint(fix.LatitudeDeg, fix.LongitudeDeg)), fix.AccuracyM))
            : null;
    }

    public TrackPoint? Add(TagRead read)
    {
        if (_map.Building.Site?.Tags.FirstOrDefault(
            tag => tag.Id.Equals(read.TagId, StringComparison.OrdinalIgnoreCase)) is not { } touched)
        {
            return null;
        }

        Cross(new Context(touched.Level), null, read.TimeS);
        return Observe(Fix.Exact(read.TimeS, touched.At));
    }

    /// <summary>Takes a height method's estimate. Once that has a floor, the radios no longer choose between floors.</summary>
    public TrackPoint? Add(double timeS, Estimate height)
    {
        _hasHeightFloor = height.HasFloor;
        if (_transitions.Update(
            height.HasFloor ? height.FloorLevel : null, height.IsFloorCertain, height.Activity) is not { } change)
        {
            return null;
        }

        Cross(new Context(change.To), change.By, timeS);
        return Report(timeS, null);
    }

    private void FindFirstContext(double timeS)
    {
        if (_controller.Current is null)
        {
            FollowRadios(timeS);
        }
    }

    private void FollowRadios(double timeS)
    {
        if (_transitions.IsBetweenFloors || _controller.FindCrossing(timeS) is not { } next)
        {
            return;
        }

        bool isFloorToFloor = next.Level is not null && _controller.Current?.Level is not null;
        if (!(isFloorToFloor && _hasHeightFloor))
        {
            Cross(next, null, timeS);
        }
    }

    private void Cross(Context next, ConnectorKind? way, double timeS)
    {
        var previous = _controller.Current;
        if (next == previous)
        {
            return;
        }

        _controller.Enter(next);
        if (_fusion is null)
        {
            Begin(next, timeS);
            return;
        }

        var layout = _map.LayoutOf(next);
        _fusion.Arrive(new Arrival(layout, (previous?.Level, next.Level) is ({ } from, { } to)
            ? _map.Building.PortsBetween(from, to, way)
            : [.. layout.Ports.Where(port => port.IsEntrance)]));
    }

    private void Begin(Context context, double timeS)
    {
        _fusion = _options.Fusion == FusionMethod.Particles
            ? new ParticleFilter(_options.Particles, _map.LayoutOf(context), _options.HeadingRad)
            {
                StepsBeforeSearch = _map.RadiosOf(context) == Radios.None ? 0 : StepsToAwaitFix,
            }
            : new DeadReckoning(_options.Fusion, _options.HeadingRad ?? 0);
        if (_options.Start is { } start)
        {
            Observe(Fix.Exact(timeS, start));
        }
    }

    private TrackPoint? Observe(Fix fix)
    {
        _fusion?.Observe(fix);
        return Report(fix.TimeS, fix.Source);
    }

    private TrackPoint? Report(double timeS, FixSource? source) => _fusion?.Position is { } position
        ? new TrackPoint(timeS, position.At, position.SigmaM, _controller.Current?.Level, source, _controller.Needed)
        : null;
}
