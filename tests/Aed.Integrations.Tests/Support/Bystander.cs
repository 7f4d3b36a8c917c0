using System.Collections.Concurrent;
using Aed.Gateway;

namespace Aed.Integrations.Tests;

/// <summary>Another client of the test's broker.</summary>
internal sealed class Bystander : IAsyncDisposable
{
    private readonly BrokerConnection _connection;
    private readonly Running _running;
    private volatile bool _isConnected;

    private Bystander(BrokerSettings broker, string[] topics)
    {
        _connection = new BrokerConnection(broker, TimeProvider.System, _ => { })
        {
            Subscriptions = topics,
            OnMessage = Messages.Enqueue,
            OnConnected = () => _isConnected = true,
        };
        _running = new Running(_connection.RunAsync);
    }

    public ConcurrentQueue<BrokerMessage> Messages { get; } = new();

    public static async Task<Bystander> JoinAsync(BrokerSettings broker, params string[] topics)
    {
        var bystander = new Bystander(broker, topics);
        await Running.Until(() => bystander._isConnected);
        return bystander;
    }

    public List<BrokerMessage> On(string topicEnd) =>
        [.. Messages.Where(message => message.Topic.EndsWith(topicEnd, StringComparison.Ordinal))];

    public void Publish(string topic, ReadOnlySpan<byte> payload, bool isRetained = false) =>
        Assert.True(_connection.TryPublish(new BrokerMessage(topic, payload.ToArray(), isRetained)));

    public ValueTask DisposeAsync() => _running.DisposeAsync();
}
