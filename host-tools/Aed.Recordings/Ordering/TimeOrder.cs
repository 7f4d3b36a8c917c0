namespace Aed.Recordings.Ordering;

/// <summary>Puts entries in time order without holding the recording in memory.</summary>
internal static class TimeOrder
{
    public static IEnumerable<Entry> Sort(IEnumerable<Entry> entries, string name)
    {
        var window = new SortingWindow(name);
        foreach (var entry in entries)
        {
            window.Add(entry);
            if (window.Count == SortingWindow.Capacity)
            {
                yield return window.TakeEarliest();
            }
        }

        while (window.Count > 0)
        {
            yield return window.TakeEarliest();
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
