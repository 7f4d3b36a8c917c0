using System.Collections.Concurrent;
using Aed.Gateway;

namespace Aed.Integrations.Tests;

/// <summary>A running relay over a scripted radio.</summary>
internal sealed class TestGateway : IAsyncDisposable
{
    private readonly GatewayRelay _relay;
    private readonly Running _running;

    public TestGateway(BrokerSettings broker, ScratchFolder folder, string id = "lobby", string siteId = "drill-tower")
    {
        var settings = new GatewaySettings(broker, siteId, id, folder.PathOf(id)) { Report = Reports.Enqueue };
        _relay = new GatewayRelay(Radio, settings, new HurriedClock());
        _running = new Running(_relay.RunAsync);
    }

    public ScriptedSource Radio { get; } = new();

    public ConcurrentQueue<string> Reports { get; } = new();

    public void HearReadings(int from, int count)
    {
        foreach (int sequence in Enumerable.Range(from, count))
        {
            Radio.Hear(Examples.Reading(sequence));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _running.DisposeAsync();
        _relay.Dispose();
    }
}
