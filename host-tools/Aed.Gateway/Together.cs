namespace Aed.Gateway;

/// <summary>Runs the loops of a service as one.</summary>
internal static class Together
{
    /// <summary>When one loop ends the others stop. Returns quietly once cancelled, and throws what a loop threw.</summary>
    public static async Task RunAsync(CancellationToken cancellation, params Func<CancellationToken, Task>[] loops)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await Task.WhenAll(loops.Select(async loop =>
        {
            try
            {
                await loop(stop.Token);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // Stopping is what was asked for.
            }
            finally
            {
                await stop.CancelAsync();
            }
        }));
    }

    public static async Task RepeatAsync(Action action, TimeSpan interval, TimeProvider time, CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(interval, time);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            action();
        }
    }
}
