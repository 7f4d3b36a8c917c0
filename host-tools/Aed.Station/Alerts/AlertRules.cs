using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Station.State;

namespace Aed.Station.Alerts;

/// <summary>What counts as cause for an alert in each profile. The wearable's own alarms count in all of them.</summary>
internal sealed class AlertRules(Profile profile)
{
    private const double PreAlarmAfterS = 20;
    private const double AlarmAfterS = 30;

    /// <summary>How long a wearer may go unheard, or null where silence is no cause for an alert.</summary>
    public TimeSpan? LongestSilence { get; } = profile switch
    {
        Profile.Fire => TimeSpan.FromSeconds(30),
        Profile.Care => TimeSpan.FromMinutes(2),
        _ => null,
    };

    public bool HasCause(AlertKind kind, Reading reading, Wearer wearer)
    {
        var conditions = reading.Conditions;
        bool isMotionlessAlarm = conditions.HasFlag(Conditions.MotionlessAlarm) || IsMotionlessFor(AlarmAfterS, reading);
        return kind.Name switch
        {
            "distress" => conditions.HasFlag(Conditions.Distress),
            "motionless" => isMotionlessAlarm,
            "fall" => conditions.HasFlag(Conditions.Fallen),
            "restricted_floor" => IsOnOneOf(wearer.Settings.RestrictedFloors, reading),
            "pre_alarm" => conditions.HasFlag(Conditions.MotionlessPreAlarm)
                || (!isMotionlessAlarm && IsMotionlessFor(PreAlarmAfterS, reading)),
            "taken_off" => profile != Profile.Lab && conditions.HasFlag(Conditions.Sleeping),
            "sensor_fault" => (conditions & (Conditions.ImuMissing | Conditions.BarometerMissing)) != 0,
            "other_key" => wearer.Status?.HasOtherKey ?? wearer.Alerts[kind].Open is not null,
            "battery_low" => conditions.HasFlag(Conditions.BatteryLow),
            _ => false,
        };
    }

    private bool IsMotionlessFor(double seconds, Reading reading) =>
        profile == Profile.Fire && reading.MotionlessS >= seconds && !reading.Conditions.HasFlag(Conditions.Sleeping);

    // Passing a floor on the stairs or in an elevator is not being on it. Staying there counts even if the floor is in doubt.
    private static bool IsOnOneOf(IReadOnlyList<int> floors, Reading reading) =>
        reading.Floor is { } level && floors.Contains(level) && reading.Activity is Activity.Still or Activity.Level;
}
