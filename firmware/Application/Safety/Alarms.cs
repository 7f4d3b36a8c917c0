using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>The alarms and the buzzer. They work the same with no host in reach.</summary>
internal sealed class Alarms(IBoard board, Settings settings)
{
    private const int PreAlarmS = 20;
    private const int AlarmS = 30;
    private const int Resettable = ConditionBits.Distress | ConditionBits.MotionlessAlarm;
    private const int Evacuation = ConditionBits.EvacuationOrdered | ConditionBits.EvacuationAcknowledged;
    private const int ChirpUpdates = 2;

    // A bit for each fifth of a second, repeating every two seconds.
    private const int PatternSlotMs = 200;
    private const int PatternSlots = 10;
    private const int AlarmPattern = 0b01010_10101;
    private const int EvacuationPattern = 0b00111_11111;
    private const int PreAlarmPattern = 0b00001_00001;

    /// <summary>The alarms and a fall, as <see cref="ConditionBits"/>.</summary>
    public int Conditions;

    /// <summary>An alarm stands, or an order to leave is unanswered.</summary>
    public bool IsRaised;

    private long _lastMs;
    private long _armedAtMs;
    private int _chirpUpdatesLeft;
    private bool _wasLatchedAtPress;
    private bool _hasPressAnswered;
    private bool _isBuzzing;

    /// <summary>The latest press was meant for an alarm or an order that stood already.</summary>
    public bool WasRaisedAtPress => _wasLatchedAtPress || _hasPressAnswered;

    /// <summary>A press answers a waiting order to leave; otherwise it calls for help.</summary>
    public void OnGesture(Gesture gesture)
    {
        int latched = settings.LatchedConditions;
        switch (gesture)
        {
            case Gesture.Press:
                _wasLatchedAtPress = (latched & Resettable) != 0;
                _hasPressAnswered = (latched & Evacuation) == ConditionBits.EvacuationOrdered;
                Latch(latched | (_hasPressAnswered ? ConditionBits.EvacuationAcknowledged : ConditionBits.Distress));
                Chirp();
                break;
            case Gesture.Hold when _hasPressAnswered:
                // Someone who is trapped when the order comes must not pass for being on the way out.
                Latch(latched | ConditionBits.Distress);
                break;
            case Gesture.TimedHold when _wasLatchedAtPress && !_hasPressAnswered && settings.Profile != Profile.Care:
                // A resident hears no alarm to silence, and holds the button because nobody has come.
                Reset();
                break;
            case Gesture.HoldWhilePluggingIn:
                // The press that began it was no call for help.
                Reset();
                break;
        }
    }

    /// <summary>Clears distress and the motionless alarm, whose 30 seconds then start again.</summary>
    public void Reset()
    {
        _armedAtMs = _lastMs;
        Latch(settings.LatchedConditions & ~Resettable);
    }

    /// <summary>Repeating an order does not undo the wearer's answer to it.</summary>
    public void Evacuate(bool isOrdered) =>
        Latch(
            isOrdered ? settings.LatchedConditions | ConditionBits.EvacuationOrdered : settings.LatchedConditions & ~Evacuation);

    public void Chirp() => _chirpUpdatesLeft = ChirpUpdates;

    public void Update(long nowMs, Estimate estimate, bool isTakenOff)
    {
        _lastMs = nowMs;
        float motionlessS = estimate.MotionlessS;
        if (isTakenOff || settings.Profile != Profile.Fire)
        {
            _armedAtMs = nowMs;
        }

        if (motionlessS >= AlarmS && nowMs - _armedAtMs >= AlarmS * 1000)
        {
            Latch(settings.LatchedConditions | ConditionBits.MotionlessAlarm);
        }

        if (estimate.HasFallen != ((settings.LatchedConditions & ConditionBits.Fallen) != 0))
        {
            Latch(settings.LatchedConditions ^ ConditionBits.Fallen);
        }

        int latched = settings.LatchedConditions;
        bool isPreAlarm = motionlessS >= PreAlarmS && nowMs - _armedAtMs >= PreAlarmS * 1000
            && (latched & ConditionBits.MotionlessAlarm) == 0;
        bool isOrderWaiting = (latched & Evacuation) == ConditionBits.EvacuationOrdered;
        Conditions = latched | (isPreAlarm ? ConditionBits.MotionlessPreAlarm : 0);
        IsRaised = isPreAlarm || isOrderWaiting || (latched & Resettable) != 0;

        bool shouldBuzz = IsRaised && ((Pattern() >> (int)(nowMs / PatternSlotMs % PatternSlots)) & 1) != 0;
        if (_chirpUpdatesLeft > 0)
        {
            _chirpUpdatesLeft--;
            shouldBuzz = true;
        }

        if (shouldBuzz != _isBuzzing)
        {
            _isBuzzing = shouldBuzz;
            board.SetBuzzer(shouldBuzz);
        }
    }

    private int Pattern()
    {
        if ((Conditions & Evacuation) == ConditionBits.EvacuationOrdered)
        {
            return EvacuationPattern;
        }

        // A resident's call is quiet: it reaches the staff, and wakes no neighbour.
        if ((Conditions & Resettable) != 0 && settings.Profile != Profile.Care)
        {
            return AlarmPattern;
        }

        return (Conditions & ConditionBits.MotionlessPreAlarm) != 0 ? PreAlarmPattern : 0;
    }

    private void Latch(int conditions)
    {
        if (conditions != settings.LatchedConditions)
        {
            settings.LatchedConditions = conditions;
            settings.Save();
        }
    }
}
