using Aed.Recordings;
using Aed.Tracking.Fusion;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Schemes;

/// <summary>
/// Jäger's multi-scheme controller. Only the current context's radios run, until the walker nears a door, stairs or an
/// elevator; then the neighbouring contexts' radios listen for a crossing too.
/// </summary>
internal sealed class SchemeController
{
    private const int StepsThroughDoor = 5;
    private const int StepsOnStairs = 25;
    private const double PortReachSigmas = 2;

    private readonly ContextMap _map;
    private readonly CoarseLocator _coarse;
    private List<(Port Port, Context To)> _exits = [];
    private IReadOnlyList<Context> _candidates;
    private int _stepsLeft;

    /// <param name="level">The floor at the start, if known.</param>
    public SchemeController(ContextMap map, int? level)
    {
        _map = map;
        _coarse = new CoarseLocator(map);
        _candidates = map.Contexts;
        if (level is not null || map.Contexts.Count == 1)
        {
            Enter(new Context(level ?? map.Contexts[0].Level));
        }
    }

    /// <summary>Null until the radios have found it.</summary>
    public Context? Current { get; private set; }

    /// <summary>The radios that must be on now.</summary>
    public Radios Needed => _map.RadiosOf(_candidates);

    private bool IsInTransition => Current is null || _candidates.Count > 1;

    public void Enter(Context context)
    {
        Current = context;
        _exits = [.. _map.ExitsOf(context)];
        _candidates = [context];
    }

    public void Hear(RadioScan scan)
    {
        if (IsInTransition)
        {
            _coarse.Add(scan, _candidates);
        }
    }

    public void Hear(GnssFix fix)
    {
        if (Needed.HasFlag(Radios.Gps))
        {
            _coarse.Add(fix);
        }
    }

    /// <summary>Starts, prolongs or ends transition detection after a step.</summary>
    /// <param name="isBetweenFloors">A height method saw stairs or a ride, wherever the position may be.</param>
    public void Follow(PositionEstimate? position, bool isBetweenFloors)
    {
        if (Current is not { } current)
        {
            return;
        }

        if (position is not { } known || _exits.Count == 0)
        {
            // Any crossing might come next.
            _candidates = [.. _map.Contexts.Union([current])];
            return;
        }

        var near = _exits.FindAll(exit => (isBetweenFloors && !exit.Port.IsEntrance)
            || exit.Port.At.DistanceM(known.At) < exit.Port.RadiusM + PortReachSigmas * known.SigmaM);
        if (near.Count > 0)
        {
            _candidates = [.. near.Select(exit => exit.To).Append(current).Distinct()];
            _stepsLeft = near.Exists(exit => exit.Port.Kind == ConnectorKind.Stairs) ? StepsOnStairs : StepsThroughDoor;
        }
        else if (--_stepsLeft <= 0)
        {
            _candidates = [current];
        }
    }

    /// <summary>The other context that the radios say the walker is in, if they are clear about it.</summary>
    public Context? FindCrossing(double timeS)
    {
        if (!IsInTransition)
        {
            return null;
        }

        var floors = _coarse.FloorsHeard(timeS, _candidates);
        bool seesSky = _coarse.SeesSky(timeS) && _candidates.Contains(Context.Outdoors);
        var found = (floors, seesSky) switch
        {
            // In a doorway both are heard, and whoever was outside stays so.
            ([var floor], true) when Current is null or { Level: null } => Current ?? floor,
            ([var floor], _) => floor,

            // Inside, but on which floor is unclear.
            ([_, _, ..], _) => null,
            ([], true) => Context.Outdoors,
            _ => Current == Context.Outdoors ? SilentFloorNextDoor() : null,
        };
        return found == Current ? null : found;
    }

    /// <summary>A floor with no radio map cannot be heard: losing the sky at its door is the only sign of it.</summary>
    private Context? SilentFloorNextDoor() =>
        _candidates.Where(context => context != Current).ToList() is [var only] && _map.RadiosOf(only) == Radios.None
            ? only
            : null;
}
