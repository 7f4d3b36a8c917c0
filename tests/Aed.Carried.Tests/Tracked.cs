using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Sites;

namespace Aed.Carried.Tests;

[Flags]
public enum Without
{
    Nothing = 0,
    Pressure = 1,
    Gyroscope = 2,
    Compass = 4,
    Accelerometer = 8,
    Motion = Gyroscope | Compass | Accelerometer,
}

/// <summary>The outcome of running a method over a walk.</summary>
internal sealed record Tracked(Estimate End, HashSet<Activity> Activities, bool WasPressureRejected)
{
    /// <summary>Floors 0 to 9.</summary>
    public static Site Tower(double storeyM = 3.4, int? landings = null) => new()
    {
        Name = "Tower",
        Floors = Enumerable.Range(0, 10)
            .Select(level => new Floor { Level = level, HeightM = 50 + storeyM * level, Landings = landings })
            .ToList(),
    };

    public static Tracked Of(
        PhoneWalk walk, string method = "fused", Without without = Without.Nothing, Site site = null, int floor = 0) =>
        Of(walk.Samples.Select(sample => Strip(sample, without)), new CarriedTracker(method, site, floor));

    public static Tracked Of(IEnumerable<Sample> samples, CarriedTracker tracker)
    {
        HashSet<Activity> activities = [];
        bool wasPressureRejected = false;
        foreach (Sample sample in samples)
        {
            tracker.Add(sample);
            activities.Add(tracker.Estimate.Activity);
            wasPressureRejected |= tracker.Estimate.IsPressureRejected;
        }

        return new Tracked(tracker.Estimate, activities, wasPressureRejected);
    }

    public static Sample Strip(Sample sample, Without without) => new(
        sample.TimeS,
        without.HasFlag(Without.Accelerometer) ? null : sample.AccelerationMps2,
        without.HasFlag(Without.Gyroscope) ? null : sample.AngularRateRadps,
        without.HasFlag(Without.Compass) ? null : sample.MagneticFieldUt,
        without.HasFlag(Without.Pressure) ? null : sample.PressurePa);

    /// <summary>The ways of changing height that were reported.</summary>
    public Activity[] Climbs => [.. Activities.Except([Activity.Still, Activity.Level]).Order()];
}
