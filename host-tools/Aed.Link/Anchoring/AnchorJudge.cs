using Aed.Firmware.Estimation;

namespace Aed.Link.Anchoring;

/// <summary>Decides from a wearer's live readings when the host's floor may be pressed on them. Times are since the start.</summary>
internal sealed class AnchorJudge(int hostLevel)
{
    private const int StepsToHaveMoved = 6;
    private const Conditions Emergencies =
        Conditions.Fallen | Conditions.Distress | Conditions.MotionlessPreAlarm | Conditions.MotionlessAlarm | Conditions.EvacuationOrdered;

    private static readonly TimeSpan FreshReading = TimeSpan.FromSeconds(1);

    // As long as signal strengths live, so that none of them is from the floor just left.
    private static readonly TimeSpan SettlingAfterClimb = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan BetweenAnchors = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(20);

    private readonly Lock _lock = new();
    private Reading? _latest;
    private TimeSpan _latestAt;
    private TimeSpan _noAnchorBefore;
    private TimeSpan _noLookBefore;
    private long? _stepsAtLook;
    private long? _stepsAtManualAnchor;

    public void Note(Reading live, TimeSpan now)
    {
        lock (_lock)
        {
            (_latest, _latestAt) = (live, now);
            _stepsAtLook ??= live.Steps;
            if (live.Activity is not (Activity.Still or Activity.Level))
            {
                HoldOff(now + SettlingAfterClimb);
            }
        }
    }

    /// <summary>A new link has begun, with a fresh look at the signal before it.</summary>
    public void NoteLook(TimeSpan now)
    {
        lock (_lock)
        {
            _stepsAtLook = null;
            _noLookBefore = now + BetweenLooks;
        }
    }

    /// <summary>The operator's word stands until the wearer walks on.</summary>
    public void NoteManualAnchor()
    {
        lock (_lock)
        {
            _stepsAtManualAnchor = _latest?.Steps ?? 0;
        }
    }

    public void NoteAnchor(TimeSpan now) => HoldOff(now + BetweenAnchors);

    /// <summary>Whether the wearer should be anchored, should they prove to be close.</summary>
    public bool WantsAnchor(TimeSpan now)
    {
        lock (_lock)
        {
            return _latest is { } reading
                && now - _latestAt <= FreshReading
                && now >= _noAnchorBefore
                && (reading.Floor != hostLevel || !reading.IsFloorCertain)
                && (_stepsAtManualAnchor is null || HasMovedSince(_stepsAtManualAnchor));
        }
    }

    /// <summary>
    /// Whether to drop the link for a moment to measure advertisements, on an adapter that cannot measure a link.
    /// That is done when the wearer comes to rest somewhere new, and never in an emergency.
    /// </summary>
    public bool WantsLook(TimeSpan now)
    {
        lock (_lock)
        {
            return WantsAnchor(now)
                && now >= _noLookBefore
                && _latest is { Activity: Activity.Still } reading
                && (reading.Conditions & Emergencies) == 0
                && HasMovedSince(_stepsAtLook);
        }
    }

    private void HoldOff(TimeSpan until)
    {
        lock (_lock)
        {
            _noAnchorBefore = until > _noAnchorBefore ? until : _noAnchorBefore;
        }
    }

    // The count falls when the wearable reboots.
    private bool HasMovedSince(long? steps) => steps is { } then && Math.Abs(_latest!.Steps - then) >= StepsToHaveMoved;
}
