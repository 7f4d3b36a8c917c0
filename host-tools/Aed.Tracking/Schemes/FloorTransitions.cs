using Aed.Firmware.Estimation;

namespace Aed.Tracking.Schemes;

/// <summary>A finished move between floors. From is null for the first floor known, and By where the way is not known.</summary>
internal readonly record struct FloorChange(int? From, int To, ConnectorKind? By);

/// <summary>Turns a height method's floor and activity into arrivals, leaving out the floors that are only passed.</summary>
internal sealed class FloorTransitions(int? level)
{
    private int? _level = level;
    private ConnectorKind? _lastWay;

    public Footing Footing { get; private set; }

    public FloorChange? Update(int? level, bool isCertain, Activity activity)
    {
        var way = WayOf(activity);
        _lastWay = way ?? _lastWay;
        bool isElsewhere = level is not null && level != _level;
        bool isOnLanding = isElsewhere && !isCertain && _level is not null;
        Footing = new Footing(IsBetweenFloors: way is not null || isOnLanding, way);
        if (Footing.IsBetweenFloors)
        {
            return null;
        }

        if (level is not { } arrived || !isElsewhere)
        {
            // Stairs that led nowhere do not explain a later change of floor.
            _lastWay = isCertain ? null : _lastWay;
            return null;
        }

        var change = new FloorChange(_level, arrived, _lastWay);
        (_level, _lastWay) = (arrived, null);
        return change;
    }

    private static ConnectorKind? WayOf(Activity activity) => activity switch
    {
        Activity.StairsUp or Activity.StairsDown => ConnectorKind.Stairs,
        Activity.ElevatorUp or Activity.ElevatorDown => ConnectorKind.Elevator,
        Activity.EscalatorUp or Activity.EscalatorDown => ConnectorKind.Escalator,
        _ => null,
    };
}
