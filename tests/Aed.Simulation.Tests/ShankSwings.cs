using System.Numerics;
using Aed.Recordings;

namespace Aed.Simulation.Tests;

/// <summary>One forward swing of a shank.</summary>
internal readonly record struct Swing(double TimeS, double PeakRadps, double AngleDeg);

/// <summary>Finds forward swings offline, from the gyro alone: a reference that owes nothing to stance detection.</summary>
internal static class ShankSwings
{
    private const double LeastPeakRadps = 1.3;
    private const double LeastAngleDeg = 15;

    public static List<Swing> Find(IReadOnlyList<Sample> samples)
    {
        var axis = SwingAxis([.. samples.Select(sample => sample.AngularRateRadps!.Value)]);
        var swings = new List<Swing>();
        double peakRadps = 0, angleDeg = 0;
        for (int i = 1; i < samples.Count; i++)
        {
            double rateRadps = Vector3.Dot(samples[i].AngularRateRadps!.Value, axis);
            if (rateRadps > 0)
            {
                peakRadps = Math.Max(peakRadps, rateRadps);
                angleDeg += double.RadiansToDegrees(rateRadps) * (samples[i].TimeS - samples[i - 1].TimeS);
                continue;
            }

            if (peakRadps > LeastPeakRadps && angleDeg > LeastAngleDeg)
            {
                swings.Add(new Swing(samples[i].TimeS, peakRadps, angleDeg));
            }

            peakRadps = angleDeg = 0;
        }

        return swings;
    }

    /// <summary>The axis of most rotation, by power iteration, signed so that the quick forward swing is positive.</summary>
    private static Vector3 SwingAxis(Vector3[] rates)
    {
        var axis = new Vector3(0.5f, 0.6f, 0.7f);
        for (int pass = 0; pass < 10; pass++)
        {
            axis = Vector3.Normalize(rates.Aggregate(Vector3.Zero, (sum, rate) => sum + (rate * Vector3.Dot(rate, axis))));
        }

        return axis * Math.Sign(rates.Sum(rate => Math.Pow(Vector3.Dot(rate, axis), 3)));
    }
}
