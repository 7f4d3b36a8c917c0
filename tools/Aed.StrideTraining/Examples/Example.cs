using Aed.Firmware.Estimation.Gait;
using Aed.Recordings;

namespace Aed.StrideTraining.Examples;

internal enum Terrain
{
    Level,
    Up,
    Down,
}

/// <summary>One labelled stride.</summary>
/// <param name="IsAugmented">It comes from a distorted copy of a recording: trained on, but never scored.</param>
/// <param name="Terrain">Of the flight that the stride is on or next to.</param>
/// <param name="StairShare">How much of the stride was on that flight.</param>
internal sealed record Example(string Wearer, bool IsAugmented, float[] Features, Terrain Terrain, float StairShare)
{
    /// <summary>Null for a stride that is partly on stairs.</summary>
    public Terrain? Class => StairShare switch { 0 => Terrain.Level, 1 => Terrain, _ => null };

    /// <summary>Runs the firmware's own front end, and yields each stride's features and the times of its two stances.</summary>
    public static IEnumerable<(float[] Features, double StartS, double EndS)> FindStrides(IEnumerable<Sample> samples)
    {
        var leg = new LegTracker();
        var motion = leg.Strapdown;
        double? lastS = null;
        foreach (var sample in samples)
        {
            if (sample is not { AccelerationMps2: { } force, AngularRateRadps: { } rate })
            {
                continue;
            }

            if (lastS is null)
            {
                leg.Align(force.X, force.Y, force.Z);
            }
            else if (motion.Add((float)(sample.TimeS - lastS), force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z)
                && leg.AddFrame() == Span.Stride && leg.IsAligned)
            {
                double endS = sample.TimeS - (leg.Stance.FramesSinceEnd * motion.FrameS);
                yield return ([.. leg.Shape.Features], endS - leg.SpanS, endS);
            }

            lastS = sample.TimeS;
        }
    }
}
