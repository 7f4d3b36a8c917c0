using Aed.Link.Wearables;

namespace Aed.Link.Tests;

public class CandidateTableTests
{
    [Fact]
    public void A_crowd_of_advertisers_pushes_out_the_longest_unheard_but_never_a_linked_wearable()
    {
        var table = new CandidateTable(capacity: 10);
        Candidate Hear(string address, int atS) => table.Note(new Sighting(address, null, -70), TimeSpan.FromSeconds(atS));
        var (linked, idle) = (Hear("linked", 0), Hear("idle", 1));
        linked.Attempt = new TaskCompletionSource().Task;

        var crowd = Enumerable.Range(2, 100).Select(atS => Hear($"passer-by {atS}", atS)).ToList();

        Assert.Same(linked, Hear("linked", 200));
        Assert.Same(crowd[^9], Hear(crowd[^9].Address, 200));
        Assert.NotSame(crowd[^10], Hear(crowd[^10].Address, 200));
        Assert.NotSame(idle, Hear("idle", 200));
    }
}
