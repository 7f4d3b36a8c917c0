using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>How far the integrated vertical speed can be trusted: less, the more the phone is shaken and tilted.</summary>
/// <param name="HandSpeedMps">The phone's own speed relative to the body.</param>
/// <param name="SpeedDriftMps">Random walk of the integral, per square root of a second.</param>
/// <param name="BiasDriftMps2">Random walk of apparent gravity, likewise.</param>
internal readonly record struct InertialNoise(double HandSpeedMps, double SpeedDriftMps, double BiasDriftMps2)
{
    /// <summary>The coefficients suit phones held in the hand. They are in SI units.</summary>
    public static InertialNoise Of(in Motion motion)
    {
        double shake = motion.ShakeMps2, tilt = motion.TiltRateRadps, leak = motion.LeakMps2;
        return new InertialNoise(
            HandSpeedMps: 0.01 + 0.01 * shake + 0.17 * tilt,
            SpeedDriftMps: 0.002 + 0.006 * shake + 0.03 * tilt * tilt + 0.5 * leak,
            BiasDriftMps2: 0.001 + 0.002 * shake + 0.003 * tilt + 0.2 * leak);
    }
}
