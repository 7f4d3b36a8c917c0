using MathNet.Numerics.Distributions;

namespace Aed.Tracking.Fusion;

/// <summary>
/// Seeded random numbers. A particle filter spends most of its time on them, so Gaussians are drawn from a table.
/// </summary>
internal sealed class Dice(int seed)
{
    private const int TableBits = 12;

    private static readonly double[] Gaussians =
        [.. Enumerable.Range(0, 1 << TableBits).Select(index => Normal.InvCDF(0, 1, (index + 0.5) / (1 << TableBits)))];

    private ulong _state = (ulong)seed;

    public double Gaussian(double sigma) => sigma * Gaussians[Next() >> (64 - TableBits)];

    public double Uniform(double low, double high) => low + (high - low) * Math.ScaleB(Next() >> 11, -53);

    public int Index(int count) => (int)(Next() % (ulong)count);

    public PlanPoint Near(PlanPoint centre, double sigmaM) => new(centre.XM + Gaussian(sigmaM), centre.YM + Gaussian(sigmaM));

    /// <summary>SplitMix64.</summary>
    private ulong Next()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
