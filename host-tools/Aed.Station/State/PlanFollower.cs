using Aed.Dispatch;
using Aed.Link;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Space;
using NetTopologySuite.Geometries;

namespace Aed.Station.State;

/// <summary>Follows one wearer on one building's plans. Not thread-safe.</summary>
internal sealed class PlanFollower(Site site, Building building)
{
    private const double EntranceSigmaM = 1.5;

    private readonly WearerTracker _tracker = new(building);
    private LoggedReading? _remembered;
    private Entrance? _entrance;
    private double? _stepsAtLastStride;
    private Place? _place;

    /// <summary>
    /// Takes up a position from the log. It is kept if the wearer has not taken a step since: one who lies unconscious
    /// through a restart will never walk far enough to be found again.
    /// </summary>
    public void Resume(LoggedReading last) => _remembered = last;

    /// <summary>The wearer's next stride starts from this entrance.</summary>
    public void StartAt(Entrance entrance) => _entrance = entrance;

    public void Add(Reading reading, double stepsWalked)
    {
        _stepsAtLastStride ??= stepsWalked;
        _tracker.SetFloor(reading.Floor, reading.IsFloorCertain, reading.Activity);
        if (_remembered is { Position: { } position, Reading: var last }
            && (last.Boot, last.Steps, last.Floor) == (reading.Boot, reading.Steps, _tracker.Level))
        {
            _tracker.SetPosition(new PlanPoint(position.XM, position.YM), position.SigmaM);
        }

        _remembered = null;
    }

    public void Add(Stride stride, double stepsWalked)
    {
        // The floor arrives in a reading some time after the order to anchor, so the entrance waits for it.
        if (_entrance is { } entrance && _tracker.Level == entrance.Level && site.PlanFrame is { } frame)
        {
            _tracker.SetPosition(frame.ToPlan(entrance.Position), EntranceSigmaM);
        }

        _entrance = null;
        _stepsAtLastStride = stepsWalked;
        _tracker.AddStride(stride.Boot, stride.Number, stride.LengthM, stride.TurnRad);
    }

    public Place? Locate()
    {
        if (_remembered is { Reading.Floor: { } lastLevel, Position: { } lastPosition })
        {
            return PlaceAt(lastLevel, lastPosition);
        }

        if (_tracker is not { Level: { } level, Position: { } found })
        {
            return null;
        }

        var position = new PlanPosition(Math.Round(found.At.XM, 2), Math.Round(found.At.YM, 2), Math.Round(found.SigmaM, 2));
        return PlaceAt(level, position);
    }

    private Place PlaceAt(int level, PlanPosition position)
    {
        bool hasMoved = _place is null || _place.Level != level || _place.Position != position;
        string? room = hasMoved ? RoomAt(level, new Point(position.XM, position.YM)) : _place!.Room;
        return _place = new Place(site, level, position, _stepsAtLastStride ?? 0, room);
    }

    private string? RoomAt(int level, Point point) => building.Plans.GetValueOrDefault(level)?.Shapes
        .Where(shape => shape is { Name: not null, Kind: not ShapeKind.Outline, Geometry: Polygon })
        .Where(shape => shape.Geometry.Contains(point))
        .MinBy(shape => shape.Geometry.Area)?.Name;
}
