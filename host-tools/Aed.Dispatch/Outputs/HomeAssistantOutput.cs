using System.Text;
using Aed.Dispatch.Formats;
using Aed.Dispatch.Outputs;
using Aed.Gateway;

namespace Aed.Dispatch;

/// <summary>Makes each wearer a device in Home Assistant, through MQTT discovery.</summary>
internal sealed class HomeAssistantOutput : IOutput
{
    private readonly TimeProvider _time;
    private readonly HomeAssistantDiscovery _discovery;
    private readonly BrokerConnection _connection;
    private readonly LatestReports _unsent = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    // Guards the three below.
    private readonly Lock _gate = new();
    private readonly Dictionary<string, WearerReport> _lastSent = [];
    private readonly Dictionary<string, string> _announcedNames = [];
    private readonly HashSet<string> _forgotten = [];

    /// <param name="consoleId">Keeps this console's availability apart from that of others on the broker.</param>
    public HomeAssistantOutput(BrokerSettings broker, string consoleId, TimeProvider time, Action<string> report)
    {
        _time = time;
        _discovery = new HomeAssistantDiscovery(consoleId);
        _connection = new BrokerConnection(broker, time, message => report($"Home Assistant: {message}"))
        {
            Subscriptions = [HomeAssistantDiscovery.BirthTopic],
            LastWill = _discovery.Availability(isOnline: false),
            OnConnected = StartAfresh,
            OnMessage = message =>
            {
                if (Encoding.UTF8.GetString(message.Payload) == "online")
                {
                    StartAfresh();
                }
            },
        };
        _running = Together.RunAsync(
            _stop.Token, _connection.RunAsync, token => Together.RepeatAsync(Send, LatestReports.SendInterval, time, token));
    }

    public void Publish(WearerReport report) => _unsent.Put(report);

    public void Publish(AlertReport alert)
    {
        // At once, so that an alert cleared within the second still shows.
        lock (_gate)
        {
            _unsent.Remove(alert.Wearer.Reading.WearerId);
            Send(alert.Wearer);
        }
    }

    public void Forget(string wearerId)
    {
        lock (_gate)
        {
            _unsent.Remove(wearerId);
            _lastSent.Remove(wearerId);
            _announcedNames.Remove(wearerId);
            _forgotten.Add(wearerId);
            PublishAll(HomeAssistantDiscovery.Withdraw(wearerId));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }

    /// <summary>After the broker or Home Assistant restarts, nothing can be assumed to be remembered.</summary>
    private void StartAfresh()
    {
        lock (_gate)
        {
            _connection.TryPublish(_discovery.Availability(isOnline: true));
            PublishAll(_forgotten.SelectMany(HomeAssistantDiscovery.Withdraw));
            _announcedNames.Clear();
            _lastSent.Values.ToList().ForEach(_unsent.PutBack);
        }
    }

    private void Send()
    {
        lock (_gate)
        {
            _unsent.TakeAll().ToList().ForEach(Send);
        }
    }

    private void Send(WearerReport wearer)
    {
        string wearerId = wearer.Reading.WearerId;
        _lastSent[wearerId] = wearer;
        _forgotten.Remove(wearerId);
        if (_announcedNames.GetValueOrDefault(wearerId) != wearer.Name)
        {
            _announcedNames[wearerId] = wearer.Name;
            PublishAll(_discovery.Announce(wearer));

            // Home Assistant subscribes only after discovery, so it will need this state again.
            _unsent.PutBack(wearer);
        }

        _connection.TryPublish(HomeAssistantDiscovery.State(wearer, _time.GetUtcNow()));
    }

    private void PublishAll(IEnumerable<BrokerMessage> messages)
    {
        foreach (var message in messages)
        {
            _connection.TryPublish(message);
        }
    }
}
