namespace Aed.Station.Alerts;

/// <param name="Name">Its spelling in routes, outputs and the log.</param>
/// <param name="IsAlarm">An alarm stays open until a person clears it. Any other alert ends with its cause.</param>
/// <param name="IsSoundedByWearable">The wearable latches it too. It comes back if its cause outlasts a reset.</param>
/// <param name="DelayS">How long the cause must last: a stair landing is not a visit, nor a sensor's start-up a fault.</param>
internal sealed record AlertKind(
    string Name, string Title, bool IsAlarm = false, bool IsSoundedByWearable = false, double DelayS = 0)
{
    public static readonly AlertKind Distress = new("distress", "Call for help", IsAlarm: true, IsSoundedByWearable: true);
    public static readonly AlertKind Motionless = new("motionless", "Not moving", IsAlarm: true, IsSoundedByWearable: true);
    public static readonly AlertKind Fall = new("fall", "Fall", IsAlarm: true);
    public static readonly AlertKind RestrictedFloor = new("restricted_floor", "Restricted floor", IsAlarm: true, DelayS: 5);
    public static readonly AlertKind PreAlarm = new("pre_alarm", "Pre-alarm");
    public static readonly AlertKind NoSignal = new("no_signal", "No signal");
    public static readonly AlertKind TakenOff = new("taken_off", "Taken off");
    public static readonly AlertKind SensorFault = new("sensor_fault", "Sensor fault", DelayS: 2);
    public static readonly AlertKind OtherKey = new("other_key", "Takes no orders");
    public static readonly AlertKind BatteryLow = new("battery_low", "Battery low");

    /// <summary>Most urgent first.</summary>
    public static readonly AlertKind[] All =
        [Distress, Motionless, Fall, RestrictedFloor, PreAlarm, NoSignal, TakenOff, SensorFault, OtherKey, BatteryLow];

    /// <summary>The order in which a reading is judged, so that a pre-alarm ends before its alarm is raised.</summary>
    public static readonly AlertKind[] LeastUrgentFirst = [.. Enumerable.Reverse(All)];

    public int Rank => Array.IndexOf(All, this);

    public bool Escalates => IsAlarm || this == NoSignal;

    public static AlertKind Parse(string name) => All.First(kind => kind.Name == name);

    public bool HasLasted(DateTimeOffset from, DateTimeOffset to) => (to - from).Duration().TotalSeconds >= DelayS;
}
