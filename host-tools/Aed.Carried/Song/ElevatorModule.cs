using Aed.Carried.Sensing;

namespace Aed.Carried.Song;

/// <summary>
/// Song's elevator displacement. The car is at rest before and after a ride, so gravity is whatever leaves no speed at either
/// end, and the speed that remains integrates to the distance travelled.
/// </summary>
internal sealed class ElevatorModule
{
    /// <summary>A ride can be measured from this long after it ends, and the figure is final at <see cref="SettledS"/>.</summary>
    public const double EarliestS = 1.25, SettledS = 3;

    private const double LongestRideS = 120;

    /// <summary>
    /// A car creeps before its start is noticed, and levels for longer after its stop is. Rest lies beyond both.
    /// </summary>
    private const double CreepS = 0.75, LevellingS = 1.75;

    private const double RestS = 2, ShortestRestS = 0.5;

    private readonly SlidingWindow _speedsMps = new(Moments(RestS + CreepS + LongestRideS + SettledS));

    public void Add(in Motion motion) => _speedsMps.Add(motion.SpeedMps);

    /// <summary>
    /// The rise of a ride that lasted so long and ended so long ago, or null if it is too long to be remembered.
    /// </summary>
    public double? RiseM(double rideS, double sinceS)
    {
        if (rideS > LongestRideS)
        {
            return null;
        }

        ReadOnlySpan<double> speeds = _speedsMps.Values[^Moments(RestS + CreepS + rideS + sinceS)..];
        ReadOnlySpan<double> before = speeds[..Moments(RestS)];
        ReadOnlySpan<double> after = speeds[^Moments(Math.Max(ShortestRestS, sinceS - LevellingS))..];
        double startMps = SlidingWindow.MeanOf(before), startIndex = (before.Length - 1) / 2.0;
        double endIndex = speeds.Length - (after.Length + 1) / 2.0;
        double driftPerMomentMps = (SlidingWindow.MeanOf(after) - startMps) / (endIndex - startIndex);

        double riseM = 0;
        for (int i = before.Length; i < speeds.Length - after.Length; i++)
        {
            riseM += (speeds[i] - startMps - driftPerMomentMps * (i - startIndex)) * Moment.DurationS;
        }

        return riseM;
    }

    private static int Moments(double durationS) => (int)Math.Round(durationS / Moment.DurationS);
}
