using Aed.Firmware.Estimation;

namespace Aed.Link.Anchoring;

/// <summary>Decides from a wearer's live readings when they are on the host's floor. Times are since the start.</summary>
internal sealed class AnchorJudge(HostFloor floor)
{
    /// <summary>Each link begins with a measurement.</summary>
    public const int MostLinksInOnePlace = 4;

    private const int StepsToHaveMoved = 6;
    private const double ClimbM = 1;
    private const Conditions Emergencies = Conditions.Fallen | Conditions.Distress | Conditions.MotionlessPreAlarm
        | Conditions.MotionlessAlarm | Conditions.EvacuationOrdered;

    private static readonly TimeSpan FreshReading = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FreshCloseness = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BetweenAnchors = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(20);

    private readonly Lock _lock = new();

    // When each degree was last measured. A weaker signal does not take back a stronger one of a moment ago.
    private readonly Dictionary<Closeness, TimeSpan> _measuredAt = [];
    private Reading? _latest;
    private TimeSpan _latestAt;
    private double? _levelHeightM;
    private TimeSpan _settledAt;
    private TimeSpan _noAnchorBefore;
    private TimeSpan _noLookBefore;
    private bool _wasNearAtLink;
    private int _linksInThisPlace;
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
            _linksInThisPlace = live.IsFloorCertain && live.Floor == floor.Level ? 0 : _linksInThisPlace;

            // Whatever was measured before or during a climb may be of the floor just left.
            if (isClimbing || Math.Abs(live.HeightM - _levelHeightM.Value) > ClimbM)
            {
                _measuredAt.Clear();
                (_levelHeightM, _settledAt) = (live.HeightM, now + SignalWindow.Lifetime);
            }
        }
    }

    /// <summary>A link has begun. Nothing is known of what the wearer did since the last.</summary>
    public void NoteLink(SignalWindow signal, TimeSpan now)
    {
        lock (_lock)
        {
            _measuredAt.Clear();
            _wasNearAtLink = signal.IsWorthRepeating();
            _linksInThisPlace = _stepsSinceLook >= StepsToHaveMoved ? 1 : _linksInThisPlace + 1;
            (_levelHeightM, _latest, _stepsSinceLook) = (null, null, 0);
            _noLookBefore = now + BetweenLooks;
        }
    }

    public void Note(SignalWindow signal, TimeSpan now)
    {
        lock (_lock)
        {
            if (now >= _settledAt)
            {
                _measuredAt[signal.Judge(now)] = now;
            }
        }
    }

    /// <summary>The operator's word stands until the wearer walks on.</summary>
    public void NoteManualAnchor()
    {
        lock (_lock)
        {
            _measuredAt.Clear();
            _stepsSinceManualAnchor = 0;
        }
    }

    public void NoteAnchor(TimeSpan now)
    {
        lock (_lock)
        {
            _measuredAt.Clear();
            _noAnchorBefore = now + BetweenAnchors;
        }
    }

    public bool ShouldAnchor(TimeSpan now)
    {
        lock (_lock)
        {
            if (!WouldAnchorIfClose(now))
            {
                return false;
            }

            var needed = floor.NeededToAnchor(_latest!.Floor, _latest.IsFloorCertain);
            return _measuredAt.Any(measured => measured.Key >= needed && now - measured.Value <= FreshCloseness);
        }
    }

    /// <summary>
    /// Whether to drop the link for a moment to measure advertisements, on an adapter that cannot measure a link.
    /// That is done when the wearer comes to rest somewhere new, or a few times more if they rest nearby; never in an emergency.
    /// </summary>
    public bool ShouldLook(TimeSpan now)
    {
        lock (_lock)
        {
            return WouldAnchorIfClose(now)
                && now >= _noLookBefore
                && _latest is { Activity: Activity.Still } reading
                && (reading.Conditions & Emergencies) == 0
                && (_stepsSinceLook >= StepsToHaveMoved || (_wasNearAtLink && _linksInThisPlace < MostLinksInOnePlace));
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
