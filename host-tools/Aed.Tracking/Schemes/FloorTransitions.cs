using Aed.Firmware.Estimation;

namespace Aed.Tracking.Schemes;

/// <summary>A finished move between floors. From is null for the first floor known, and By where the way is not known.</summary>
internal readonly record struct FloorChange(int? From, int To, ConnectorKind? By);

/// <summary>Turns a height method's floor and activity into arrivals, leaving out the floors that are only passed.</summary>
internal sealed class FloorTransitions(int? level)
{
    private int? _level = level;
    private ConnectorKind? _way;

    /// <summary>True on stairs and in rides, and on a landing beyond the floor that was left.</summary>
    public bool IsBetweenFloors { get; private set; }

    public FloorChange? Update(int? level, bool isCertain, Activity activity)
    {
        ConnectorKind? way = activity switch
        {
            Activity.StairsUp or Activity.StairsDown => ConnectorKind.Stairs,
            Activity.ElevatorUp or Activity.ElevatorDown => ConnectorKind.Elevator,
            Activity.EscalatorUp or Activity.EscalatorDown => ConnectorKind.Escalator,
            _ => null,
        };
        _way = way ?? _way;
        bool isElsewhere = level is not null && level != _level;
        IsBetweenFloors = way is not null || (isElsewhere && !isCertain && _level is not null);
        if (IsBetweenFloors || !isElsewhere)
        {
            return null;
        }

        var change = new FloorChange(_level, level!.Value, _way);
        (_level, _way) = (level, null);
        return change;
    }
}
