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
    private double? _compassOffsetRad;
    private double _turnedRad;
    private int? _heightLevel;
    private bool _isHeightContradicted;
    private bool _wasLost;
    private bool _wasEverLocated;

    public Tracker(ContextMap map, TrackerOptions options)
    {
        _map = map;
        _options = options;
        _controller = new SchemeController(map, options.Level);
        _compassOffsetRad = map.CompassOffsetRad;
        _transitions = new FloorTransitions(options.Level);
        if (_controller.Current is { } context)
        {
            Begin(context, timeS: 0);
        }
    }

    public bool IsLocated => _fusion?.Position is not null;

    public TrackPoint? Add(Step step)
    {
        // Crossings wait for a step, so the floors that an elevator passes are never entered.
        FollowRadios(step.TimeS);
        _turnedRad += step.TurnRad;

        // Where nothing says how the plan is turned, a given heading does; failing that, its y axis is north.
        _compassOffsetRad ??= _options.HeadingRad is { } givenRad ? givenRad + _turnedRad - step.CompassRad : 0;
        _fusion?.Move(step with { CompassRad = step.CompassRad + _compassOffsetRad }, _transitions.Footing);
        _controller.Follow(_fusion?.Position, _transitions.Footing.IsBetweenFloors);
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
        var touched = _map.Building.Site?.Tags
            .FirstOrDefault(tag => tag.Id.Equals(read.TagId, StringComparison.OrdinalIgnoreCase));
        if (touched is null)
        {
            return null;
        }

        _isHeightContradicted |= _heightLevel is not null && _heightLevel != touched.Level;
        Cross(new Context(touched.Level), null, read.TimeS);
        return Observe(Fix.Exact(read.TimeS, touched.At));
    }

    /// <summary>
    /// Takes a height method's estimate. While that has a floor, and no tag has shown it wrong, the radios do not choose
    /// between floors.
    /// </summary>
    public TrackPoint? Add(double timeS, Estimate height)
    {
        _heightLevel = height.HasFloor && !_isHeightContradicted ? height.FloorLevel : null;
        var arrival = _transitions.Update(_heightLevel, height.IsFloorCertain, height.Activity);

        // A hill outside is no way into an upper floor.
        if (arrival is not { } change || _controller.Current == Context.Outdoors)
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
        if (_transitions.Footing.IsBetweenFloors || _controller.FindCrossing(timeS) is not { } next)
        {
            return;
        }

        bool isFloorToFloor = next.Level is not null && _controller.Current?.Level is not null;
        if (!isFloorToFloor || _heightLevel is null)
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
            : [.. layout.Entrances]));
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

    private TrackPoint? Report(double timeS, FixSource? source)
    {
        if (_fusion?.Position is not { } position)
        {
            _wasLost = _wasEverLocated;
            return null;
        }

        var point = new TrackPoint(timeS, position.At, position.SigmaM, _controller.Current?.Level, source, _controller.Needed)
        {
            FollowsLoss = _wasLost,
        };
        (_wasLost, _wasEverLocated) = (false, true);
        return point;
    }
}
