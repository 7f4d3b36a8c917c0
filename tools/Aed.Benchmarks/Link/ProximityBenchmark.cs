using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using MathNet.Numerics.Distributions;

namespace Aed.Benchmarks.Link;

/// <summary>How often a host takes a wearer for close: rightly on its own floor, wrongly through a slab.</summary>
internal static class ProximityBenchmark
{
    private const int Stays = 10_000;
    private const int SamplesPerStay = 20;

    // Fading changes with every sample. Shadowing, by the wearer's leg or the furniture, lasts the whole stay.
    private const double FadingDb = 4;
    private const double ShadowingDb = 3;

    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(0.5);

    // From a desk to a calf on the floor above is about 2.7 m.
    private static readonly (float DistanceM, double SlabDb)[] Places =
        [(1, 0), (2, 0), (3, 0), (6, 0), (2.7f, 18), (2.7f, 12), (2.7f, 5)];

    public static Task RunAsync(string[] _, TextWriter output)
    {
        output.WriteLine(
            $"Simulated: {Stays} stays of 10 s each, with {FadingDb} dB of fading and {ShadowingDb} dB of shadowing.");
        foreach (var (distanceM, slabDb) in Places)
        {
            double meanDbm = BeaconFrame.UsualPowerAt1MDbm - slabDb - new Propagation().LossDb(default, new(distanceM, 0, 0), []);
            output.WriteLine(
                $"{distanceM,4} m, slab {slabDb,2} dB: anchored in {PercentClose(meanDbm, Closeness.Close):F2}%, "
                + $"or in {PercentClose(meanDbm, Closeness.VeryClose):F2}% if certain of the floor above");
        }

        return Task.CompletedTask;
    }

    private static double PercentClose(double meanDbm, Closeness needed)
    {
        var random = new Random(1);
        return 100.0 * Enumerable.Range(0, Stays).Count(_ => IsEverClose(meanDbm, needed, random)) / Stays;
    }

    private static bool IsEverClose(double meanDbm, Closeness needed, Random random)
    {
        double shadowedDbm = Normal.Sample(random, meanDbm, ShadowingDb);
        var window = new SignalWindow();
        for (int sample = 0; sample < SamplesPerStay; sample++)
        {
            window.Add((int)Math.Round(Normal.Sample(random, shadowedDbm, FadingDb)), sample * SampleInterval);
            if (window.Judge(sample * SampleInterval) >= needed)
            {
                return true;
            }
        }

        return false;
    }
}
