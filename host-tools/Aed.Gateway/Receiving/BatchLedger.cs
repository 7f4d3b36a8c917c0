namespace Aed.Gateway.Receiving;

/// <summary>Which of one spool's batches a console has, and so which it must fetch.</summary>
internal sealed class BatchLedger(long completeBefore)
{
    // Runs that arrived beyond a gap, in order. There is one for each outage.
    private readonly List<(long From, long Before)> _runs = [];
    private long _knownBefore;

    /// <summary>Every batch with a lower number has arrived, or is gone for good.</summary>
    public long CompleteBefore { get; private set; } = completeBefore;

    public (long From, long Before)? FirstGap
    {
        get
        {
            long before = _runs.Count > 0 ? _runs[0].From : _knownBefore;
            return before > CompleteBefore ? (CompleteBefore, before) : null;
        }
    }

    /// <summary>Notes that the gateway has made every batch before this one.</summary>
    public void Expect(long nextBatch) => _knownBefore = nextBatch;

    public void Add(long from, long before)
    {
        if (before <= from)
        {
            return;
        }

        foreach (var run in _runs.Where(run => run.From <= before && run.Before >= from).ToList())
        {
            (from, before) = (Math.Min(from, run.From), Math.Max(before, run.Before));
            _runs.Remove(run);
        }

        if (from <= CompleteBefore)
        {
            CompleteBefore = Math.Max(CompleteBefore, before);
        }
        else
        {
            _runs.Insert(_runs.FindLastIndex(run => run.From < from) + 1, (from, before));
        }
    }
}
