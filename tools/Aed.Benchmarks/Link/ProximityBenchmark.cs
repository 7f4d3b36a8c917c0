using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using MathNet.Numerics.Distributions;

namespace Aed.Benchmarks.Link;

/// <summary>How often a host takes a wearer for close: rightly on its own floor, wrongly through a slab.</summary>
internal static class ProximityBenchmark
{
    private const int Stays = 10_000;
    private const int SamplesPerLook = 4;

    // Fading changes with every sample. Shadowing, by the wearer's leg or the furniture, lasts the whole stay.
    private const double FadingDb = 4;
    private const double ShadowingDb = 3;

    private static readonly TimeSpan SampleInterval = TimeSpan.FromSeconds(0.5);

    // From a desk to a calf on the floor above is about 2.7 m.
    private static readonly (float DistanceM, double SlabDb)[] Places =
        [(0.5f, 0), (1, 0), (2, 0), (3, 0), (6, 0), (2.7f, 18), (2.7f, 12), (2.7f, 5)];

    private static readonly (string Wearer, Closeness Needed)[] Cases =
    [
        ("doubts the host's floor", Closeness.Near),
        ("has no floor or another", Closeness.Close),
        ("is certain of the floor above", Closeness.VeryClose),
    ];

    public static Task RunAsync(string[] _, TextWriter output)
    {
        output.WriteLine(
            $"Simulated: {Stays} stays each, with {FadingDb} dB of fading, {ShadowingDb} dB of shadowing and "
            + $"{SamplesPerLook} advertisements a look.");
        foreach (var (wearer, needed) in Cases)
        {
            output.WriteLine($"A wearer who {wearer} is anchored:");
            foreach (var (distanceM, slabDb) in Places)
            {
                double lossDb = slabDb + new Propagation().LossDb(default, new(distanceM, 0, 0), []);
                double meanDbm = BeaconFrame.UsualPowerAt1MDbm - lossDb;
                output.WriteLine(
                    $"{distanceM,5} m, slab {slabDb,2} dB: {PercentAnchored(meanDbm, needed, 1),6:F2}% at the first look, "
                    + $"{PercentAnchored(meanDbm, needed, AnchorJudge.MostLinksInOnePlace),6:F2}% by the last");
            }
        }

        return Task.CompletedTask;
    }

    private static double PercentAnchored(double meanDbm, Closeness needed, int looks)
    {
        var random = new Random(1);
        return 100.0 * Enumerable.Range(0, Stays).Count(_ => IsAnchored(meanDbm, needed, looks, random)) / Stays;
    }

    private static bool IsAnchored(double meanDbm, Closeness needed, int looks, Random random)
    {
        double shadowedDbm = Normal.Sample(random, meanDbm, ShadowingDb);
        for (int look = 0; look < looks; look++)
        {
            var window = new SignalWindow();
            for (int sample = 0; sample < SamplesPerLook && (sample == 0 || window.IsPromising()); sample++)
            {
                window.Add((int)Math.Round(Normal.Sample(random, shadowedDbm, FadingDb)), sample * SampleInterval);
            }

            if (window.Judge(SamplesPerLook * SampleInterval) >= needed)
            {
                return true;
            }

            if (!window.IsWorthRepeating())
            {
                break;
            }
        }

        return false;
    }
}
