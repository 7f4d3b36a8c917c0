using System.Collections.Concurrent;

namespace Aed.Station.Tests.Support;

/// <summary>A source that says what the test tells it to, and keeps the commands that it is given.</summary>
internal sealed class ScriptedSource : IWearerSource
{
    private Action<WearerEvent> _onEvent;

    public ConcurrentQueue<(string WearerId, WearerCommand Command)> Sent { get; } = new();

    public CommandOutcome Outcome { get; set; } = CommandOutcome.Accepted;

    public void Emit(WearerEvent heard) => _onEvent(heard);

    public List<T> SentOf<T>(string wearerId) =>
        [.. Sent.Where(sent => sent.WearerId == wearerId).Select(sent => sent.Command).OfType<T>()];

    public Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation)
    {
        _onEvent = onEvent;
        return Task.Delay(Timeout.Infinite, cancellation);
    }

    public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation)
    {
        Sent.Enqueue((wearerId, command));
        return Task.FromResult(Outcome);
    }
}
