using System.Collections.Concurrent;

namespace Aed.Link.Tests;

/// <summary>A running <see cref="RadioSource"/>, and everything that it has said.</summary>
internal sealed class Host : IDisposable, IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<WearerEvent> _events = new();
    private readonly RadioSource _source;
    private readonly Task _running;

    public Host(IRadio radio, TimeProvider time, RadioSourceOptions options = null)
    {
        _source = new RadioSource(radio, time, (options ?? new()) with { OnProblem = Problems.Enqueue });
        _running = Inline.Run(() => _source.RunAsync(_events.Enqueue, _stop.Token));
    }

    public ConcurrentQueue<string> Problems { get; } = new();

    public List<Reading> Readings => All<Reading>();

    public Reading Latest => Readings.LastOrDefault(reading => !reading.IsBackfill);

    public DeviceStatus Status => All<DeviceStatus>()[^1];

    public bool[] LinkChanges => [.. All<LinkChange>().Select(change => change.IsConnected)];

    /// <summary>What a log of these readings would answer.</summary>
    public ResumePoint Stored => Readings is [.., var last] ? new ResumePoint(last.Boot, last.CompleteThrough) : null;

    public static void AssertUnbroken(IEnumerable<Reading> readings)
    {
        long[] sequences = [.. readings.Select(reading => reading.Sequence).Order()];
        Assert.NotEmpty(sequences);
        Assert.Equal(Enumerable.Range(0, sequences.Length).Select(sequence => (long)sequence), sequences);
    }

    public static CommandOutcome OutcomeOf(Task<CommandOutcome> sending)
    {
        Assert.True(sending.IsCompleted);
        return sending.Result;
    }

    public List<TEvent> All<TEvent>() => [.. _events.OfType<TEvent>()];

    /// <summary>For simulated radios, which answer at once.</summary>
    public CommandOutcome Send(string wearerId, WearerCommand command) => OutcomeOf(SendAsync(wearerId, command));

    public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command) =>
        Inline.Run(() => _source.SendAsync(wearerId, command, CancellationToken.None));

    public void Dispose()
    {
        Inline.Run(_stop.Cancel);
        Assert.True(_running.Wait(TimeSpan.FromMinutes(1)));
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.WaitAsync(TimeSpan.FromMinutes(1));
    }
}
