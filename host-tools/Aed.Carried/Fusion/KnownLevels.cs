namespace Aed.Carried.Fusion;

/// <summary>A height at which there is level ground, and how well that height is known.</summary>
internal readonly record struct KnownLevel(double HeightM, double VarianceM2);

/// <summary>The site's floors or, with no site, the levels where the wearer has stayed. People stop on floors.</summary>
internal sealed class KnownLevels
{
    private const int MostRemembered = 64;
    private const double FloorVarianceM2 = 0.1 * 0.1;

    /// <summary>Raising the phone to the ear or crouching moves it this far without changing floor.</summary>
    private const double ReachM = 0.8;

    /// <summary>Short of a half landing in an ordinary building.</summary>
    private const double WidestGateM = 1.3;

    private readonly List<KnownLevel> _levels;
    private readonly bool _hasSite;

    public KnownLevels(Storeys? storeys)
    {
        _hasSite = storeys is not null;
        _levels = storeys is null
            ? [new KnownLevel(0, 0)]
            : [.. storeys.Floors.Select(floor => new KnownLevel(floor.HeightM, floor.HeightM == 0 ? 0 : FloorVarianceM2))];
    }

    /// <summary>The nearest level that a height of this variance may really be.</summary>
    public KnownLevel? Match(double heightM, double varianceM2)
    {
        KnownLevel? nearest = null;
        double gateM = Math.Clamp(3 * Math.Sqrt(varianceM2), ReachM, WidestGateM);
        foreach (KnownLevel level in _levels)
        {
            if (Math.Abs(level.HeightM - heightM) is var distanceM && distanceM <= gateM)
            {
                (nearest, gateM) = (level, distanceM);
            }
        }

        return nearest;
    }

    public void Remember(KnownLevel level)
    {
        if (_hasSite)
        {
            return;
        }

        if (_levels.Count == MostRemembered)
        {
            // The start stays: it is the only level that is known exactly.
            _levels.RemoveAt(1);
        }

        _levels.Add(level);
    }
}
