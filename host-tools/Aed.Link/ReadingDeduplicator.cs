namespace Aed.Link;

/// <summary>
/// Lets each reading through once, whatever the order and number of paths. Safe to share between threads.
/// At its limits it forgets the oldest, so it may then let a repeat through, but it never holds back a new reading.
/// </summary>
/// <param name="maxBoots">How many runs of a wearable to remember, over all wearables.</param>
/// <param name="maxRangesPerBoot">How many unbroken stretches of readings to remember in each run.</param>
internal sealed class ReadingDeduplicator(int maxBoots = 4096, int maxRangesPerBoot = 4096)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<BootKey, LinkedListNode<(BootKey Key, SequenceSet Seen)>> _boots = [];
    private readonly LinkedList<(BootKey Key, SequenceSet Seen)> _leastRecentFirst = new();

    public bool IsNew(Reading reading)
    {
        lock (_lock)
        {
            var seen = Touch(new BootKey(reading.WearerId, reading.Boot));
            bool isNew = seen.Add(reading.Sequence);
            if (seen.Ranges.Count > maxRangesPerBoot)
            {
                seen.RemoveLowestRange();
            }

            return isNew;
        }
    }

    private SequenceSet Touch(BootKey key)
    {
        if (_boots.TryGetValue(key, out var node))
        {
            _leastRecentFirst.Remove(node);
        }
        else
        {
            _boots[key] = node = new((key, new SequenceSet()));
        }

        _leastRecentFirst.AddLast(node);
        if (_boots.Count > maxBoots)
        {
            _boots.Remove(_leastRecentFirst.First!.Value.Key);
            _leastRecentFirst.RemoveFirst();
        }

        return node.Value.Seen;
    }

    private readonly record struct BootKey(string WearerId, int Boot);
}
