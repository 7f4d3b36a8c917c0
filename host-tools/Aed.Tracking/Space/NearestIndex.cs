namespace Aed.Tracking.Space;

/// <summary>Finds the items nearest to a place, at a cost that does not grow with the number indexed.</summary>
internal sealed class NearestIndex<T>(IEnumerable<T> items, Func<T, PlanPoint> placeOf, double farthestM)
{
    private const int Rings = 4;

    private readonly double _cellM = farthestM / Rings;
    private readonly ILookup<Cell, T> _cells = items.ToLookup(item => Cell.Of(placeOf(item), farthestM / Rings));

    /// <summary>Nearest first; fewer than asked where there are no more within reach.</summary>
    public List<T> Nearest(PlanPoint place, int count)
    {
        List<(double DistanceM, T Item)> near = [];
        for (int reach = 1; reach <= Rings && near.Count < count; reach++)
        {
            near.Clear();
            foreach (var cell in Cell.Of(place, _cellM).Around(reach))
            {
                foreach (var item in _cells[cell])
                {
                    double distanceM = placeOf(item).DistanceM(place);
                    if (distanceM < reach * _cellM)
                    {
                        near.Add((distanceM, item));
                    }
                }
            }
        }

        near.Sort((first, second) => first.DistanceM.CompareTo(second.DistanceM));
        return [.. near.Take(count).Select(found => found.Item)];
    }
}
