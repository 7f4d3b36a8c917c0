using Aed.Firmware.Estimation;

namespace Aed.Link.Anchoring;

/// <summary>Decides from a wearer's live readings when they are on the host's floor. Times are since the start.</summary>
internal sealed class AnchorJudge(HostFloor floor)
{
    private const int StepsToHaveMoved = 6;
    private const double ClimbM = 1;
    private const Conditions Emergencies = Conditions.Fallen | Conditions.Distress | Conditions.MotionlessPreAlarm
        | Conditions.MotionlessAlarm | Conditions.EvacuationOrdered;

    private static readonly TimeSpan FreshReading = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FreshCloseness = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BetweenAnchors = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(20);

    private readonly Lock _lock = new();
    private Reading? _latest;
    private TimeSpan _latestAt;
    private double? _levelHeightM;
    private (TimeSpan At, Closeness Degree)? _closeness;
    private TimeSpan _settledAt;
    private TimeSpan _noAnchorBefore;
    private TimeSpan _noLookBefore;
    private long _stepsSinceLook;
    private long _stepsSinceManualAnchor = StepsToHaveMoved;

    public HostFloor Floor => floor;

    public void Note(Reading live, TimeSpan now)
    {
        lock (_lock)
        {
            // A ride in an elevator moves a wearer who takes no step.
            bool isClimbing = live.Activity is not (Activity.Still or Activity.Level);
            long steps = isClimbing ? StepsToHaveMoved : Math.Max(0, live.Steps - _latest?.Steps ?? 0);
            _stepsSinceLook += steps;
            _stepsSinceManualAnchor += steps;
            (_latest, _latestAt) = (live, now);
            _levelHeightM ??= live.HeightM;

            // Whatever was measured before or during a climb may be of the floor just left.
            if (isClimbing || Math.Abs(live.HeightM - _levelHeightM.Value) > ClimbM)
            {
                (_closeness, _levelHeightM, _settledAt) = (null, live.HeightM, now + SignalWindow.Lifetime);
            }
        }
    }

    /// <summary>A link has begun. Nothing is known of what the wearer did since the last.</summary>
    public void NoteLink(TimeSpan now)
    {
        lock (_lock)
        {
            (_closeness, _levelHeightM, _latest, _stepsSinceLook) = (null, null, null, 0);
            _noLookBefore = now + BetweenLooks;
        }
    }

    public void Note(SignalWindow signal, TimeSpan now)
    {
        lock (_lock)
        {
            if (now >= _settledAt && signal.Judge(now) is not Closeness.Far and var degree)
            {
                _closeness = (now, degree);
            }
        }
    }

    /// <summary>The operator's word stands until the wearer walks on.</summary>
    public void NoteManualAnchor()
    {
        lock (_lock)
        {
            (_closeness, _stepsSinceManualAnchor) = (null, 0);
        }
    }

    public void NoteAnchor(TimeSpan now)
    {
        lock (_lock)
        {
            (_closeness, _noAnchorBefore) = (null, now + BetweenAnchors);
        }
    }

    public bool ShouldAnchor(TimeSpan now)
    {
        lock (_lock)
        {
            return WouldAnchorIfClose(now)
                && _closeness is { } closeness
                && now - closeness.At <= FreshCloseness
                && closeness.Degree >= floor.NeededToMove(_latest!.Floor, _latest.IsFloorCertain);
        }
    }

    /// <summary>
    /// Whether to drop the link for a moment to measure advertisements, on an adapter that cannot measure a link.
    /// That is done when the wearer comes to rest somewhere new, and never in an emergency.
    /// </summary>
    public bool ShouldLook(TimeSpan now)
    {
        lock (_lock)
        {
            return WouldAnchorIfClose(now)
                && now >= _noLookBefore
                && _latest is { Activity: Activity.Still } reading
                && (reading.Conditions & Emergencies) == 0
                && _stepsSinceLook >= StepsToHaveMoved;
        }
    }

    private bool WouldAnchorIfClose(TimeSpan now) =>
        _latest is { } reading
        && now - _latestAt <= FreshReading
        && now >= _settledAt
        && now >= _noAnchorBefore
        && (reading.Floor != floor.Level || !reading.IsFloorCertain)
        && _stepsSinceManualAnchor >= StepsToHaveMoved;
}
