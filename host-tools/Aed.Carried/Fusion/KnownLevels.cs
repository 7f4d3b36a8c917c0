using Aed.Sites;

namespace Aed.Carried.Fusion;

/// <summary>A height, and how well it is known.</summary>
internal readonly record struct Elevation(double HeightM, double VarianceM2);

/// <summary>The site's floors or, with no site, the levels where the wearer has stayed. Lowest first.</summary>
internal sealed class KnownLevels(Storeys? storeys)
{
    private const int MostRemembered = 200;

    /// <summary>For a floor whose height comes with no uncertainty: most are paced out or counted in storeys.</summary>
    private const double FloorSigmaM = 0.25;

    private readonly List<Elevation> _levels = storeys is null ? [new Elevation(0, 0)] : [.. storeys.Floors.Select(ElevationOf)];

    /// <summary>Whether the wearer can be on a floor that is not in the list.</summary>
    public bool IsIncomplete => storeys is null;

    /// <summary>The levels next below and next above a height.</summary>
    public (Elevation? Below, Elevation? Above) Around(double heightM)
    {
        int above = IndexAbove(heightM);
        return (above > 0 ? _levels[above - 1] : null, above < _levels.Count ? _levels[above] : null);
    }

    public void Remember(Elevation level)
    {
        if (IsIncomplete && _levels.Count < MostRemembered)
        {
            _levels.Insert(IndexAbove(level.HeightM), level);
        }
    }

    private static Elevation ElevationOf(Floor floor) =>
        new(floor.HeightM, floor.HeightM == 0 ? 0 : Math.Pow(floor.HeightSigmaM ?? FloorSigmaM, 2));

    private int IndexAbove(double heightM)
    {
        int index = 0;
        while (index < _levels.Count && _levels[index].HeightM < heightM)
        {
            index++;
        }

        return index;
    }
}
