using Aed.Common;

namespace Aed.Recordings.Ordering;

/// <summary>A stable insertion sort over a ring, which costs one comparison for an entry that is in order.</summary>
internal sealed class SortingWindow(string name)
{
    /// <summary>How far an entry may be out of place. Phone logs write their waypoints thousands of lines late.</summary>
    public const int Capacity = 1 << 14;

    private readonly Entry[] _ring = new Entry[Capacity];
    private readonly RestartCheck _restart = new();
    private long _start, _end;
    private double _takenS = double.NegativeInfinity;

    public int Count => (int)(_end - _start);

    public void Add(in Entry entry)
    {
        if (entry.TimeS < _takenS)
        {
            throw TimeGoesBack(At(_end - 1).TimeS, entry.TimeS, $"by over {Capacity} rows");
        }

        long slot = _end++;
        for (; slot > _start && At(slot - 1).TimeS > entry.TimeS; slot--)
        {
            At(slot) = At(slot - 1);
        }

        At(slot) = entry;
        if (_restart.Watches(entry.Sample))
        {
            _restart.Add(entry.Sample, slot + 1 == _end ? null : WatchedBefore(slot));
        }

        if (_restart.HasRestarted)
        {
            throw TimeGoesBack(_restart.FromS, _restart.ToS, "and runs through the same times again");
        }
    }

    public ref readonly Entry TakeEarliest()
    {
        _takenS = At(_start).TimeS;
        return ref At(_start++);
    }

    private ref Entry At(long slot) => ref _ring[slot & (Capacity - 1)];

    private Sample? WatchedBefore(long slot)
    {
        while (--slot >= _start)
        {
            if (_restart.Watches(At(slot).Sample))
            {
                return At(slot).Sample;
            }
        }

        return null;
    }

    private UserException TimeGoesBack(double fromS, double toS, string extent) => new(
        $"{name}: time goes back from {fromS:0.###} s to {toS:0.###} s, {extent}. "
        + "Sort the file by time, or split it where the clock restarts.");
}
