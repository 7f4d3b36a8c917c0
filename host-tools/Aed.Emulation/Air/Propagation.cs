using System.Numerics;

namespace Aed.Emulation;

/// <summary>
/// Log-distance path loss, plus a fixed loss for each floor slab. The defaults are typical figures, not measured ones.
/// </summary>
internal sealed record Propagation
{
    private const float NearestM = 0.3f;

    public double PathLossExponent { get; init; } = 2.2;

    public double SlabLossDb { get; init; } = 18;

    /// <summary>One standard deviation of each reported signal strength.</summary>
    public double FadingDb { get; init; } = 2;

    public double SensitivityDbm { get; init; } = -96;

    /// <summary>The loss beyond that of the first metre.</summary>
    public double LossDb(Vector3 from, Vector3 to, IReadOnlyList<double> slabHeightsM)
    {
        int slabs = 0;
        for (int i = 0; i < slabHeightsM.Count; i++)
        {
            // Whatever stands exactly at a floor's height is on that floor, not under it.
            double undersideM = slabHeightsM[i] - 0.05;
            slabs += (from.Z < undersideM) == (to.Z < undersideM) ? 0 : 1;
        }

        return (10 * PathLossExponent * Math.Log10(Math.Max(Vector3.Distance(from, to), NearestM))) + (slabs * SlabLossDb);
    }
}
