using System.Text;
using Aed.Dispatch.Formats;
using Aed.Dispatch.Outputs;
using Aed.Gateway;

namespace Aed.Dispatch;

/// <summary>Makes each wearer a device in Home Assistant, through MQTT discovery.</summary>
internal sealed class HomeAssistantOutput : IOutput
{
    private readonly TimeProvider time;
    private readonly HomeAssistantDiscovery discovery;
    private readonly BrokerConnection connection;
    private readonly LatestReports unsent = new();
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    // Guards the three below.
    private readonly Lock gate = new();
    private readonly Dictionary<string, WearerReport> lastSent = [];
    private readonly Dictionary<string, string> announcedNames = [];
    private readonly HashSet<string> forgotten = [];

    /// <param name="consoleId">Keeps this console's availability apart from that of others on the broker.</param>
    public HomeAssistantOutput(BrokerSettings broker, string consoleId, TimeProvider time, Action<string> report)
    {
        this.time = time;
        discovery = new HomeAssistantDiscovery(consoleId);
        connection = new BrokerConnection(broker, time, message => report($"Home Assistant: {message}"))
        {
            Subscriptions = [HomeAssistantDiscovery.BirthTopic],
            LastWill = discovery.Availability(isOnline: false),
            OnConnected = StartAfresh,
            OnMessage = message =>
            {
                if (Encoding.UTF8.GetString(message.Payload) == "online")
                {
                    StartAfresh();
                }
            },
        };
        running = Together.RunAsync(
            stop.Token, connection.RunAsync, token => Together.RepeatAsync(Send, LatestReports.SendInterval, time, token));
    }

    public void Publish(WearerReport report) => unsent.Put(report);

    public void Publish(AlertReport alert)
    {
        // At once, so that an alert cleared within the second still shows.
        lock (gate)
        {
            unsent.Remove(alert.Wearer.Reading.WearerId);
            Send(alert.Wearer);
        }
    }

    public void Forget(string wearerId)
    {
        lock (gate)
        {
            unsent.Remove(wearerId);
            lastSent.Remove(wearerId);
            announcedNames.Remove(wearerId);
            forgotten.Add(wearerId);
            PublishAll(HomeAssistantDiscovery.Withdraw(wearerId));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
    }

    /// <summary>After the broker or Home Assistant restarts, nothing can be assumed to be remembered.</summary>
    private void StartAfresh()
    {
        lock (gate)
        {
            connection.TryPublish(discovery.Availability(isOnline: true));
            PublishAll(forgotten.SelectMany(HomeAssistantDiscovery.Withdraw));
            announcedNames.Clear();
            lastSent.Values.ToList().ForEach(unsent.PutBack);
        }
    }

    private void Send()
    {
        lock (gate)
        {
            unsent.TakeAll().ToList().ForEach(Send);
        }
    }

    private void Send(WearerReport wearer)
    {
        string wearerId = wearer.Reading.WearerId;
        lastSent[wearerId] = wearer;
        forgotten.Remove(wearerId);
        if (announcedNames.GetValueOrDefault(wearerId) != wearer.Name)
        {
            announcedNames[wearerId] = wearer.Name;
            PublishAll(discovery.Announce(wearer));

            // Home Assistant subscribes only after discovery, so it will need this state again.
            unsent.PutBack(wearer);
        }

        connection.TryPublish(HomeAssistantDiscovery.State(wearer, time.GetUtcNow()));
    }

    private void PublishAll(IEnumerable<BrokerMessage> messages)
    {
        foreach (var message in messages)
        {
            connection.TryPublish(message);
        }
    }
}
