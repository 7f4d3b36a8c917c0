using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>How far the integrated vertical speed can be trusted, given how the phone is being moved.</summary>
/// <param name="HandSpeedMps">The phone's own speed relative to the body.</param>
/// <param name="SpeedDriftMps">Random walk of the integral, per square root of a second.</param>
/// <param name="BiasDriftMps2">Random walk of apparent gravity, likewise. Each axis has its own error, so tilting changes it.</param>
internal readonly record struct InertialNoise(double HandSpeedMps, double SpeedDriftMps, double BiasDriftMps2)
{
    public static InertialNoise Of(in Motion motion)
    {
        double shake = motion.ShakeMps2, tilt = motion.TiltRateRadps;

        // Sideways acceleration leaks into the magnitude, which is all there is without a gyroscope.
        double leak = motion.HasGyroscope ? 0 : shake * shake;
        return new InertialNoise(
            HandSpeedMps: 0.02 + 0.01 * shake + 0.06 * tilt,
            SpeedDriftMps: 0.004 + 0.006 * shake + 0.03 * tilt * tilt + 0.03 * leak,
            BiasDriftMps2: 0.001 + 0.003 * shake + 0.01 * tilt + 0.02 * leak);
    }
}
