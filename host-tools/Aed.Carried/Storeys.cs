using Aed.Common;
using Aed.Sites;

namespace Aed.Carried;

/// <summary>A site's floors, lowest first, with heights counted from the floor where the recording starts.</summary>
internal sealed class Storeys
{
    public Storeys(Site site, int startLevel)
    {
        Floor start = site.FindFloor(startLevel) ?? throw new UserException(
            $"{site.Name} has no floor {startLevel}. Its floors are {string.Join(", ", site.Floors.Select(floor => floor.Level))}.");
        Floors = [.. site.Floors.Select(floor => floor with { HeightM = floor.HeightM - start.HeightM })];
    }

    public IReadOnlyList<Floor> Floors { get; }

    public int IndexNearest(double heightM)
    {
        int index = 0;
        while (index + 1 < Floors.Count && heightM > (Floors[index].HeightM + Floors[index + 1].HeightM) / 2)
        {
            index++;
        }

        return index;
    }
}
