using Aed.Firmware.Estimation;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Schemes;

namespace Aed.Tracking;

/// <summary>
/// Follows one live wearer on a building's plans, from strides and floors alone. Use it from one thread at a time.
/// </summary>
internal sealed class WearerTracker(Building building, ParticleSettings settings)
{
    private const double TypicalStrideM = 1.3;
    private const double LongestStrideM = 4;

    private readonly FloorTransitions _transitions = new(null);
    private ParticleFilter? _filter;
    private bool _isAnchored;
    private (int Boot, long Number)? _lastStride;

    public WearerTracker(Building building, int seed = 1)
        : this(building, ParticleSettings.Calf with { Seed = seed })
    {
    }

    /// <summary>The floor that <see cref="Position"/> lies on: the last one arrived at.</summary>
    public int? Level { get; private set; }

    /// <summary>Null while unknown: no floor yet, no plan of it, or several places still fit the path.</summary>
    public PositionEstimate? Position =>
        _isAnchored && Level is { } level && building.Plans.ContainsKey(level) ? _filter?.Position : null;

    public int ParticleCount => _filter?.ParticleCount ?? 0;

    /// <summary>Takes every live reading. Cheap unless the floor has changed.</summary>
    /// <param name="level">Null while unanchored.</param>
    public void SetFloor(int? level, bool isCertain, Activity activity)
    {
        _isAnchored = level is not null;
        if (_transitions.Update(level, isCertain, activity) is not { } change)
        {
            return;
        }

        Level = change.To;
        var layout = building.LayoutOf(change.To);
        if (_filter is not null && change is { From: { } from, By: not null })
        {
            _filter.Arrive(new Arrival(layout, building.PortsBetween(from, change.To, change.By)));
        }
        else
        {
            // With no stairs or ride behind it, the change corrects a wrong floor, whose plan misled the filter.
            _filter = new ParticleFilter(settings, layout);
        }
    }

    /// <summary>Takes a stride as the wearable numbers it. Repeats are ignored, and a gap widens or voids the position.</summary>
    public void AddStride(int boot, long number, double lengthM, double turnRad)
    {
        bool isPossible = lengthM is >= 0 and <= LongestStrideM && double.IsFinite(turnRad);
        bool isRepeat = _lastStride?.Boot == boot && number <= _lastStride?.Number;
        if (!isPossible || isRepeat)
        {
            return;
        }

        if (_lastStride is { } last && (boot, number) != (last.Boot, last.Number + 1))
        {
            _filter?.Blur(boot == last.Boot ? (number - last.Number - 1) * TypicalStrideM : double.PositiveInfinity);
        }

        _lastStride = (boot, number);
        _filter?.Move(new Step(TimeS: 0, lengthM, turnRad), _transitions.Footing);
    }

    /// <summary>The wearer is known to be here, on the current floor: beside a beacon, say.</summary>
    public void SetPosition(PlanPoint at, double sigmaM) => _filter?.Observe(Fix.Exact(timeS: 0, at) with { SigmaM = sigmaM });
}
