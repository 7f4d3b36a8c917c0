using System.Collections.Concurrent;
using Aed.Gateway;
using Aed.Link;

namespace Aed.Integrations.Tests;

/// <summary>A running BrokerSource, and all that it has delivered.</summary>
internal sealed class TestConsole : IAsyncDisposable
{
    private readonly Running _running;

    public TestConsole(BrokerSettings broker, string? progressPath = null, IConsoleLog? log = null)
    {
        var settings = new BrokerSourceSettings(broker, "drill-tower")
        {
            ProgressPath = progressPath,
            Report = Reports.Enqueue,
        };
        Source = new BrokerSource(settings, new HurriedClock()) { Log = log };
        _running = new Running(stop => Source.RunAsync(Events.Enqueue, stop));
    }

    public BrokerSource Source { get; }

    public ConcurrentQueue<WearerEvent> Events { get; } = new();

    public ConcurrentQueue<string> Reports { get; } = new();

    public List<Reading> Readings => [.. Events.OfType<Reading>()];

    public bool IsWearerInReach => Events.OfType<LinkChange>().LastOrDefault()?.IsConnected ?? false;

    public bool HasReported(string text) => Reports.Any(report => report.Contains(text, StringComparison.Ordinal));

    public ValueTask DisposeAsync() => _running.DisposeAsync();
}
