using Aed.Firmware.Protocol;

namespace Aed.Link.Streams;

/// <summary>Which readings of one boot are settled, by delivery or by loss, and which are still owed.</summary>
internal sealed class BootLedger
{
    // Asking once for two gaps and the few readings between them is quicker than asking twice.
    private const int LongestRepeat = 32;

    // Always holds -1, so that its first range is the unbroken run from the boot.
    private readonly SequenceSet _settled = new();

    /// <summary>What had already left the history when the host first heard of this boot is not counted as lost.</summary>
    public BootLedger(int boot, long firstWanted)
    {
        Boot = boot;
        _settled.Add(new SequenceRange(-1, firstWanted - 1));
    }

    public int Boot { get; }

    /// <summary>The first sequence number that the wearable is not known to have used.</summary>
    public long NextSequence { get; private set; }

    public long CompleteThrough => _settled.Ranges[0].Last;

    public long Lost { get; private set; }

    public long Pending => NextSequence + 1 - _settled.Ranges.Sum(range => range.Count);

    /// <returns>False for a repeat.</returns>
    public bool Deliver(long sequence)
    {
        NextSequence = Math.Max(NextSequence, sequence + 1);
        return _settled.Add(sequence);
    }

    public void SkipThrough(long sequence) => _settled.Add(new SequenceRange(0, sequence));

    public void Note(ProgressFrame progress)
    {
        NextSequence = Math.Max(NextSequence, progress.NextSequence);
        Lost += _settled.Add(new SequenceRange(0, progress.OldestSequence - 1L));
    }

    /// <summary>The oldest readings still owed, which are the next to leave the history. Null when there are none.</summary>
    public HistoryRequest? NextRequest()
    {
        if (CompleteThrough + 1 >= NextSequence)
        {
            return null;
        }

        long end = NextSequence;
        foreach (var held in _settled.Ranges.Skip(1))
        {
            if (held.Count > LongestRepeat || held.Last + 1 == NextSequence)
            {
                end = held.First;
                break;
            }
        }

        return new HistoryRequest { Boot = Boot, FromSequence = (uint)(CompleteThrough + 1), EndSequence = (uint)end };
    }
}
