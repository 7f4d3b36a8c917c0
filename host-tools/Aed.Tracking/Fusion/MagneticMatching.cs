using System.Numerics;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Fusion;

/// <summary>
/// Weighs particles by how well the surveyed magnetic field, seen from their place and heading, explains what the phone
/// measured. A phone's calibration is often 10 µT out, which bends a compass by 20°, so each particle also estimates that
/// offset with a Kalman filter of its own.
/// </summary>
internal static class MagneticMatching
{
    /// <summary>Readings this far apart err independently.</summary>
    private const double IndependentM = 5;
    private const double OffsetSigmaUt = 4.5;

    /// <summary>Phones recalibrate as they go, so what is known of the offset fades over this distance.</summary>
    private const double OffsetMemoryM = 300;

    /// <summary>Of a Student's t distribution, whose tails allow for a passing trolley or a moved shelf.</summary>
    private const double DegreesOfFreedom = 6;
    private const double Axes = 3;

    public static void Weigh(Span<Particle> particles, Vector3 fieldUt, double stepM, MagneticMap map)
    {
        double worth = Math.Min(1, stepM / IndependentM);
        double kept = Math.Exp(-stepM / OffsetMemoryM);
        foreach (ref var particle in particles)
        {
            var expected = map.At(particle.At);
            var surpriseUt = fieldUt - expected.MeanUt.Turned(-particle.HeadingRad) - particle.FieldOffsetUt;
            double doubt = 1 - kept * particle.FieldOffsetCertainty;
            double offsetVarianceUt2 = doubt * OffsetSigmaUt * OffsetSigmaUt;
            double varianceUt2 = expected.VarianceUt2 + worth * offsetVarianceUt2;
            double gain = worth * offsetVarianceUt2 / varianceUt2;
            particle.FieldOffsetUt += surpriseUt * (float)gain;
            particle.FieldOffsetCertainty = (float)(1 - doubt * (1 - gain));

            double misfit = Math.Log(1 + surpriseUt.LengthSquared() / (DegreesOfFreedom * varianceUt2));
            particle.Weight *= Math.Exp(-worth / 2 * ((DegreesOfFreedom + Axes) * misfit + Axes * Math.Log(varianceUt2)));
        }
    }
}
