using Aed.Common;

namespace Aed.Recordings.Ordering;

/// <summary>Puts entries in time order without holding the recording in memory.</summary>
internal static class TimeOrder
{
    /// <summary>How far an entry may be out of place. Phone logs write their waypoints thousands of lines late.</summary>
    public const int WindowEntries = 1 << 14;

    private const int Mask = WindowEntries - 1;

    /// <summary>A stable insertion sort over a ring, which costs one comparison for an entry that is in order.</summary>
    public static IEnumerable<Entry> Sort(IEnumerable<Entry> entries, string name)
    {
        var ring = new Entry[WindowEntries];
        long start = 0;
        long end = 0;
        double releasedS = double.NegativeInfinity;
        foreach (var entry in entries)
        {
            if (entry.TimeS < releasedS)
            {
                throw new UserException(
                    $"{name}: time goes back from {ring[(end - 1) & Mask].TimeS:0.###} s to {entry.TimeS:0.###} s, by over {WindowEntries} rows. "
                    + "Sort the file by time, or split it where the clock restarts.");
            }

            long slot = end++;
            for (; slot > start && ring[(slot - 1) & Mask].TimeS > entry.TimeS; slot--)
            {
                ring[slot & Mask] = ring[(slot - 1) & Mask];
            }

            ring[slot & Mask] = entry;
            if (end - start == WindowEntries)
            {
                releasedS = ring[start & Mask].TimeS;
                yield return ring[start++ & Mask];
            }
        }

        for (; start < end; start++)
        {
            yield return ring[start & Mask];
        }
    }

    public static IEnumerable<Entry> Merge(IEnumerable<IEnumerable<Entry>> sortedStreams) => sortedStreams.Aggregate(MergeTwo);

    private static IEnumerable<Entry> MergeTwo(IEnumerable<Entry> first, IEnumerable<Entry> second)
    {
        using var other = second.GetEnumerator();
        bool hasOther = other.MoveNext();
        foreach (var entry in first)
        {
            for (; hasOther && other.Current.TimeS < entry.TimeS; hasOther = other.MoveNext())
            {
                yield return other.Current;
            }

            yield return entry;
        }

        for (; hasOther; hasOther = other.MoveNext())
        {
            yield return other.Current;
        }
    }
}
