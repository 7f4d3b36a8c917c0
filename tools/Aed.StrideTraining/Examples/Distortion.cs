using Aed.Recordings;

namespace Aed.StrideTraining.Examples;

/// <summary>Turns a recording into one that another leg, strap and sensor might have made.</summary>
/// <param name="Stretch">Above one, a slower and longer-legged wearer.</param>
internal sealed record Distortion(
    double Stretch, double RateHz, Quaternion Strap, float GyroGain, Vector3 BiasMps2, float RangeMps2, double GyroDelayS)
{
    private static readonly double[] RatesHz = [25, 40, 58, 74, 74, 100];
    private static readonly float[] RangesMps2 = [19.6f, 39.2f, 39.2f, 157];

    public static Distortion Draw(Random random) => new(
        Stretch: random.Between(0.85, 1.15),
        RateHz: RatesHz[random.Next(RatesHz.Length)],
        Strap: Quaternion.Normalize(new Quaternion(random.NormalVector(1), random.Normal(1))),
        GyroGain: (float)random.Between(0.85, 1.1),
        BiasMps2: random.NormalVector(0.3f),
        RangeMps2: RangesMps2[random.Next(RangesMps2.Length)],
        GyroDelayS: random.Normal(0.008f));

    /// <summary>The samples must be evenly spaced, and all have motion.</summary>
    public IEnumerable<Sample> Apply(IReadOnlyList<Sample> samples)
    {
        double startS = samples[0].TimeS;
        double stepS = (samples[^1].TimeS - startS) / (samples.Count - 1);
        var range = new Vector3(RangeMps2);
        for (double timeS = startS; timeS < samples[^1].TimeS; timeS += 1 / (RateHz * Stretch))
        {
            var force = Interpolate(samples, (timeS - startS) / stepS, sample => sample.AccelerationMps2);
            var rate = Interpolate(samples, (timeS - startS - GyroDelayS) / stepS, sample => sample.AngularRateRadps);
            yield return new Sample(
                timeS * Stretch, Vector3.Clamp(force + BiasMps2, -range, range), rate * (float)(GyroGain / Stretch));
        }
    }

    private Vector3 Interpolate(IReadOnlyList<Sample> samples, double position, Func<Sample, Vector3?> channel)
    {
        int before = Math.Clamp((int)position, 0, samples.Count - 2);
        var value =
            Vector3.Lerp(channel(samples[before])!.Value, channel(samples[before + 1])!.Value, (float)(position - before));
        return Vector3.Transform(value, Strap);
    }
}
