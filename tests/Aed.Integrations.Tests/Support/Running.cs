using System.Runtime.CompilerServices;

namespace Aed.Integrations.Tests;

/// <summary>A service that runs until this is disposed of.</summary>
internal sealed class Running : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly CancellationTokenSource _stop = new();
    private readonly Task _task;

    public Running(Func<CancellationToken, Task> run) => _task = run(_stop.Token);

    public static async Task Until(Func<bool> isSo, [CallerArgumentExpression(nameof(isSo))] string condition = "")
    {
        long start = TimeProvider.System.GetTimestamp();
        while (!isSo())
        {
            if (TimeProvider.System.GetElapsedTime(start) > Patience)
            {
                throw new TimeoutException($"Still not so: {condition}");
            }

            await Task.Delay(25);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _task.WaitAsync(Patience);
    }
}
