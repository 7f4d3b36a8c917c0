using CsCheck;

namespace Aed.Link.Tests;

public class ReadingDeduplicatorTests
{
    [Fact]
    public void It_agrees_with_a_plain_set_in_any_order()
    {
        var anyArrival = Gen.Select(Gen.Int[1, 2].Select(number => $"{number}"), Gen.Int[0, 1], Gen.Long[0, 40]);
        foreach (var arrivals in anyArrival.Array[0, 300].Cases(100))
        {
            var deduplicator = new ReadingDeduplicator();
            var seen = new HashSet<(string, int, long)>();
            Assert.All(arrivals, arrival =>
                Assert.Equal(seen.Add(arrival), deduplicator.IsNew(Reading(arrival.Item1, arrival.Item2, arrival.Item3))));
        }
    }

    [Fact]
    public void Ranges_count_what_they_add_as_a_plain_set_does()
    {
        foreach (var ranges in Gen.Select(Gen.Int[0, 100], Gen.Int[0, 12]).Array[0, 30].Cases(100))
        {
            var set = new SequenceSet();
            var seen = new HashSet<int>();
            foreach (var (first, count) in ranges)
            {
                Assert.Equal(
                    Enumerable.Range(first, count).Count(seen.Add), set.Add(new SequenceRange(first, first + count - 1)));
            }

            Assert.Equal(seen.Count(number => !seen.Contains(number - 1)), set.Ranges.Count);
        }
    }

    [Fact]
    public void At_its_limits_it_forgets_the_oldest_and_never_holds_back_a_new_reading()
    {
        var deduplicator = new ReadingDeduplicator(maxBoots: 2, maxRangesPerBoot: 2);
        bool IsNew(string wearer, long sequence) => deduplicator.IsNew(Reading(wearer, 0, sequence));

        Assert.True(IsNew("A", 0) && IsNew("A", 2) && IsNew("A", 4));
        Assert.False(IsNew("A", 4));
        Assert.True(IsNew("A", 0));

        Assert.True(IsNew("B", 0) && IsNew("A", 5) && IsNew("C", 0));
        Assert.False(IsNew("A", 5));
        Assert.True(IsNew("B", 0));
    }

    private static Reading Reading(string wearerId, int boot, long sequence) =>
        new() { WearerId = wearerId, Boot = boot, Sequence = sequence, HeardAt = default, MeasuredAt = default };
}
