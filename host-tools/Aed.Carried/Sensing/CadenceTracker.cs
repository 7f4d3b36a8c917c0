using System.Numerics;
using System.Runtime.CompilerServices;

namespace Aed.Carried.Sensing;

/// <summary>
/// Finds the step rate in a running spectrum. A phone in a pocket or a swinging hand also moves at half and at one and a half
/// times that rate, so each frequency is weighted by how usual a cadence it is, and credited for having such an overtone.
/// </summary>
internal sealed class CadenceTracker
{
    public const double UsualHz = 1.75;

    private const double SpacingHz = 0.1;
    private const int LowestBin = 8, Bins = 27;
    private const double MemoryS = 1.2;

    /// <summary>Standard deviation of the logarithm of walkers' and runners' cadences.</summary>
    private const double LogSpread = 0.3;

    private const double OvertoneWeight = 2;

    private readonly Complex[] _spectrum = new Complex[Bins];
    private readonly Complex[] _turnPerSample = new Complex[Bins];
    private readonly double[] _powers = new double[Bins];
    private readonly double[] _weight = new double[Bins];

    public CadenceTracker(double rateHz)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            _turnPerSample[bin] = Complex.FromPolarCoordinates(Math.Exp(-1 / (rateHz * MemoryS)), Math.Tau * Hz(bin) / rateHz);
            _weight[bin] = Math.Exp(-0.5 * Math.Pow(Math.Log(Hz(bin) / UsualHz) / LogSpread, 2));
        }
    }

    /// <summary>Takes a zero-mean acceleration and returns the cadence in steps per second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(double accelerationMps2)
    {
        // From the top down, so that each overtone's power is known before it is needed.
        double cadenceHz = UsualHz, bestScore = 0;
        for (int bin = Bins - 1; bin >= 0; bin--)
        {
            Complex line = _spectrum[bin] = _spectrum[bin] * _turnPerSample[bin] + accelerationMps2;
            double power = _powers[bin] = line.Real * line.Real + line.Imaginary * line.Imaginary;
            int overtone = (3 * bin + LowestBin) / 2;
            double overtonePower = overtone + 1 < Bins ? double.MaxNative(_powers[overtone], _powers[overtone + 1]) : 0;
            double score = _weight[bin] * (power + OvertoneWeight * double.MinNative(power, overtonePower));
            if (score > bestScore)
            {
                (bestScore, cadenceHz) = (score, Hz(bin));
            }
        }

        return cadenceHz;
    }

    private static double Hz(int bin) => (LowestBin + bin) * SpacingHz;
}
