using Aed.Firmware.Estimation;
using Aed.Sites;

namespace Aed.Carried;

/// <summary>A site's floors, lowest first, with heights counted from the floor where the recording starts.</summary>
internal sealed class Storeys
{
    public Storeys(Site site, int startLevel)
    {
        Floor start = site.RequireFloor(startLevel);
        Floors = [.. site.Floors.Select(floor => floor with { HeightM = floor.HeightM - start.HeightM })];
    }

    public IReadOnlyList<Floor> Floors { get; }

    /// <summary>The firmware's own, so that a floor and its certainty mean the same for a phone as for the calf.</summary>
    public FloorTracker CreateTracker()
    {
        var tracker = new FloorTracker();
        tracker.SetFloors(
            [.. Floors.Select(floor => floor.Level)], [.. Floors.Select(floor => (float)floor.HeightM)], Floors.Count);
        tracker.Anchor(IndexNearest(0), heightM: 0);
        return tracker;
    }

    public Floor Nearest(double heightM) => Floors[IndexNearest(heightM)];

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
