namespace Aed.Link;

/// <summary>The numbers from First to Last, both included.</summary>
internal readonly record struct SequenceRange(long First, long Last)
{
    public long Count => Last - First + 1;
}

/// <summary>A set of sequence numbers, held as ranges so that an unbroken run of any length costs the same.</summary>
internal sealed class SequenceSet
{
    // Ascending, and never touching.
    private readonly List<SequenceRange> _ranges = [];

    public IReadOnlyList<SequenceRange> Ranges => _ranges;

    /// <returns>False if the number was already there.</returns>
    public bool Add(long sequence) => Add(new SequenceRange(sequence, sequence)) > 0;

    /// <returns>How many of the numbers were new.</returns>
    public long Add(SequenceRange range)
    {
        if (range.Count <= 0)
        {
            return 0;
        }

        int start = FirstEndingAtOrAfter(range.First - 1);
        int end = start;
        long known = 0;
        for (; end < _ranges.Count && _ranges[end].First <= range.Last + 1; end++)
        {
            known += _ranges[end].Count;
            range = new SequenceRange(Math.Min(range.First, _ranges[end].First), Math.Max(range.Last, _ranges[end].Last));
        }

        _ranges.RemoveRange(start, end - start);
        _ranges.Insert(start, range);
        return range.Count - known;
    }

    public void RemoveLowestRange() => _ranges.RemoveAt(0);

    private int FirstEndingAtOrAfter(long sequence)
    {
        int low = 0;
        int high = _ranges.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _ranges[middle].Last < sequence ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
