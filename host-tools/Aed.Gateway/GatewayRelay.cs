using System.Text.Json;
using System.Threading.Channels;
using Aed.Gateway.Relaying;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway;

/// <param name="GatewayId">Unique in the site. Both identifiers follow SiteId.Pattern.</param>
internal sealed record GatewaySettings(BrokerSettings Broker, string SiteId, string GatewayId, string SpoolFolder)
{
    public SpoolLimits SpoolLimits { get; init; } = SpoolLimits.Default;

    /// <summary>Told, in plain sentences, what the operator should know.</summary>
    public Action<string> Report { get; init; } = _ => { };
}

/// <summary>Relays what a source hears to a broker, keeps the readings for consoles that missed them, and passes commands back.</summary>
internal sealed class GatewayRelay : IDisposable
{
    private const int MaxEventsInBatch = 200;

    // Reached only if the disk hangs for minutes.
    private const int MaxWaitingEvents = 200_000;

    private readonly IWearerSource source;
    private readonly GatewaySettings settings;
    private readonly TimeProvider time;
    private readonly GatewayAddress address;
    private readonly BrokerConnection connection;
    private readonly Channel<WearerEvent> heard = Channel.CreateBounded<WearerEvent>(MaxWaitingEvents);

    // Guards the three below, and keeps heartbeats in order with the events that they sum up.
    private readonly Lock gate = new();
    private readonly Spool spool;
    private readonly CommandLeases leases;
    private readonly HashSet<string> connectedWearers = [];
    private long droppedEvents;
    private bool isStopped;

    public GatewayRelay(IWearerSource source, GatewaySettings settings, TimeProvider time)
    {
        (this.source, this.settings, this.time) = (source, settings, time);
        address = new GatewayAddress(settings.SiteId, settings.GatewayId);
        spool = new Spool(settings.SpoolFolder, settings.SpoolLimits, time, settings.Report);
        leases = new CommandLeases(time);
        connection = new BrokerConnection(settings.Broker, time, settings.Report)
        {
            Subscriptions = [address.Topic(GatewayAddress.Command), address.Topic(GatewayAddress.Fetch)],
            OnMessage = Handle,
            OnConnected = SendHeartbeat,
            FailsOnFirstRefusal = true,
        };
    }

    /// <summary>Returns once cancelled, with everything heard in the spool.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        var relaying = Task.Run(RelayAsync, CancellationToken.None);
        try
        {
            await Together.RunAsync(
                cancellation,
                stop => source.RunAsync(Enqueue, stop),
                connection.RunAsync,
                stop => Together.RepeatAsync(SendHeartbeat, GatewayStatus.Interval, time, stop),
                relaying.WaitAsync);
        }
        finally
        {
            heard.Writer.TryComplete();
            await relaying;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isStopped = true;
            spool.Dispose();
        }
    }

    private void Enqueue(WearerEvent wearerEvent)
    {
        if (!heard.Writer.TryWrite(wearerEvent))
        {
            Interlocked.Increment(ref droppedEvents);
        }
    }

    private async Task RelayAsync()
    {
        var events = new List<WearerEvent>();
        while (await heard.Reader.WaitToReadAsync())
        {
            events.Clear();
            while (events.Count < MaxEventsInBatch && heard.Reader.TryRead(out var next))
            {
                events.Add(next);
            }

            Relay(events);
        }
    }

    private void Relay(List<WearerEvent> events)
    {
        lock (gate)
        {
            foreach (var change in events.OfType<LinkChange>())
            {
                _ = change.IsConnected ? connectedWearers.Add(change.WearerId) : connectedWearers.Remove(change.WearerId);
            }

            List<Reading> readings = [.. events.OfType<Reading>()];
            long? batch = readings.Count > 0 ? spool.Append(WireJson.Encode(readings)) : null;
            Publish(address.Topic(GatewayAddress.Events), new LiveEvents(spool.Id, events, batch));
        }
    }

    private void SendHeartbeat()
    {
        lock (gate)
        {
            spool.Maintain();
            var status = new GatewayStatus(spool.Id, spool.NextBatch, leases.Issue(), time.GetUtcNow(), [.. connectedWearers]);
            connection.TryPublish(new BrokerMessage(address.Topic(GatewayAddress.Status), WireJson.Encode(status), IsConfirmed: true));
        }

        if (Interlocked.Exchange(ref droppedEvents, 0) is > 0 and var count)
        {
            settings.Report($"The spool's disk cannot keep up. Events dropped: {count}.");
        }
    }

    private void Handle(BrokerMessage message)
    {
        try
        {
            if (message.Topic == address.Topic(GatewayAddress.Fetch))
            {
                SendSpooled(WireJson.Decode<FetchRequest>(message.Payload));
            }
            else
            {
                _ = CarryOutAsync(WireJson.Decode<CommandRequest>(message.Payload));
            }
        }
        catch (Exception problem) when (problem is JsonException or IOException or UnauthorizedAccessException)
        {
            settings.Report($"Could not answer a message on {message.Topic}: {problem.Message}");
        }
    }

    private void SendSpooled(FetchRequest request)
    {
        lock (gate)
        {
            if (isStopped || request.Spool != spool.Id)
            {
                return;
            }

            var (batches, before) = spool.Read(request.From, request.Before);
            var lists = batches.ConvertAll(json => WireJson.Decode<JsonElement>(json));
            Publish(
                address.Topic(GatewayAddress.Spooled, request.Console),
                new SpooledReadings(spool.Id, request.From, before, spool.OldestBatch, lists));
        }
    }

    private async Task CarryOutAsync(CommandRequest request)
    {
        bool isFresh;
        lock (gate)
        {
            isFresh = !isStopped && leases.Admit(request);
        }

        var outcome = CommandOutcome.Unreachable;
        using var deadline = new CancellationTokenSource(CommandRequest.Timeout, time);
        try
        {
            if (isFresh)
            {
                outcome = await source.SendAsync(request.WearerId, request.Command, deadline.Token);
            }
            else
            {
                settings.Report($"Ignored a stale or repeated command for {request.WearerId}.");
            }
        }
        catch (Exception problem)
        {
            // Nothing awaits this task, so whatever went wrong is said here.
            settings.Report($"A command for {request.WearerId} failed: {problem.Message}");
        }

        Publish(address.Topic(GatewayAddress.Answer, request.Console), new CommandAnswer(request.Id, outcome));
    }

    private void Publish<T>(string topic, T message) => connection.TryPublish(new BrokerMessage(topic, WireJson.Encode(message)));
}
