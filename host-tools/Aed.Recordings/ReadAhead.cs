using System.Collections.Concurrent;

namespace Aed.Recordings;

internal static class ReadAhead
{
    private const int BatchSize = 512;
    private const int BatchesAhead = 8;

    /// <summary>Reads on another thread, a bounded way ahead, so that parsing and estimating each have a core.</summary>
    public static IEnumerable<Sample> OnAnotherThread(this IEnumerable<Sample> samples)
    {
        using var batches = new BlockingCollection<Sample[]>(BatchesAhead);
        using var abandoned = new CancellationTokenSource();
        var reading = Task.Run(() => Fill(batches, samples, abandoned.Token));
        try
        {
            foreach (var batch in batches.GetConsumingEnumerable())
            {
                foreach (var sample in batch)
                {
                    yield return sample;
                }
            }

            reading.GetAwaiter().GetResult();
        }
        finally
        {
            abandoned.Cancel();
            reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private static void Fill(BlockingCollection<Sample[]> batches, IEnumerable<Sample> samples, CancellationToken abandoned)
    {
        try
        {
            foreach (var batch in samples.Chunk(BatchSize))
            {
                batches.Add(batch, abandoned);
            }
        }
        finally
        {
            batches.CompleteAdding();
        }
    }
}
