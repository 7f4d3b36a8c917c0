namespace Aed.Simulation;

/// <summary>SplitMix64: fast, and the same on every runtime, so a seed names one recording for good.</summary>
/// <param name="purpose">Separates the users of one seed, so that a change of sensor does not change the walk.</param>
internal sealed class SeededRandom(int seed, RandomPurpose purpose)
{
    private const double QuarterSumMean = 2.0 * ushort.MaxValue;
    private const double QuarterSumDeviation = 37837.2;

    private ulong _state = Mix(((ulong)(uint)seed << 8) | (byte)purpose);

    public double Between(double low, double high) => low + ((high - low) * (Next() >> 11) / (1UL << 53));

    public bool Chance(double probability) => Between(0, 1) < probability;

    public int Sign() => Chance(0.5) ? 1 : -1;

    /// <summary>The sum of four uniform draws: close to normal, and bounded at 3.5 sigma like a part's tolerance.</summary>
    public double Normal(double sigma)
    {
        ulong bits = Next();
        int sum = (ushort)bits + (ushort)(bits >> 16) + (ushort)(bits >> 32) + (ushort)(bits >> 48);
        return (sum - QuarterSumMean) * (1 / QuarterSumDeviation) * sigma;
    }

    public Vector3 NormalVector(double sigma) => new((float)Normal(sigma), (float)Normal(sigma), (float)Normal(sigma));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);
}

internal enum RandomPurpose : byte
{
    Wearer,
    Gait,
    Imu,
    Magnetometer,
    Barometer,
    Faults,
}
