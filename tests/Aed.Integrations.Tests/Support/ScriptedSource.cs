using System.Collections.Concurrent;
using Aed.Link;

namespace Aed.Integrations.Tests;

/// <summary>Stands in for a gateway's radio, and hears whatever it is told to.</summary>
internal sealed class ScriptedSource : IWearerSource
{
    private Action<WearerEvent>? _onEvent;

    public ConcurrentQueue<WearerCommand> Commands { get; } = new();

    public CommandOutcome Outcome { get; set; } = CommandOutcome.Accepted;

    public Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation)
    {
        _onEvent = onEvent;
        return Task.Delay(Timeout.Infinite, cancellation);
    }

    public Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation)
    {
        Commands.Enqueue(command);
        return Task.FromResult(Outcome);
    }

    public void Hear(WearerEvent wearerEvent) => _onEvent!(wearerEvent);
}
