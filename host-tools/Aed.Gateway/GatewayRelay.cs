using System.Text.Json;
using System.Threading.Channels;
using Aed.Common;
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

/// <summary>Relays a source to a broker, keeps its readings for consoles that missed them, and passes commands back.</summary>
internal sealed class GatewayRelay : IDisposable
{
    private const int MaxEventsInBatch = 200;

    // Reached only if the disk hangs for minutes.
    private const int MaxWaitingEvents = 200_000;

    // A message costs far more than an event in it. This spares real processors, so it runs on the real clock.
    private static readonly TimeSpan GatherTime = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(1);
    private static readonly string[] RequestKinds = [GatewayAddress.Command, GatewayAddress.Fetch, GatewayAddress.Erase];

    private readonly IWearerSource _source;
    private readonly GatewaySettings _settings;
    private readonly TimeProvider _time;
    private readonly GatewayAddress _address;
    private readonly BrokerConnection _connection;
    private readonly Channel<WearerEvent> _heard = Channel.CreateBounded<WearerEvent>(MaxWaitingEvents);
    private readonly SpoolEraser _eraser;

    // Consoles repeat a request until it is answered.
    private readonly Channel<EraseRequest> _toErase = Channel.CreateBounded<EraseRequest>(capacity: 8);

    // Guards the three below, and keeps heartbeats in order with the events that they sum up.
    private readonly Lock _gate = new();
    private readonly Spool _spool;
    private readonly CommandLeases _leases;
    private readonly HashSet<string> _connectedWearers = [];
    private long _droppedEvents;
    private bool _isStopped;

    public GatewayRelay(IWearerSource source, GatewaySettings settings, TimeProvider time)
    {
        (_source, _settings, _time) = (source, settings, time);
        _address = new GatewayAddress(settings.SiteId, settings.GatewayId);
        _spool = new Spool(settings.SpoolFolder, settings.SpoolLimits, time, settings.Report);
        _eraser = new SpoolEraser(_spool, _gate, settings.SpoolFolder, settings.Report);
        _leases = new CommandLeases(time);
        _connection = new BrokerConnection(settings.Broker, time, settings.Report)
        {
            Subscriptions = [.. RequestKinds.Select(_address.Topic)],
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
                stop => _source.RunAsync(Enqueue, stop),
                _connection.RunAsync,
                stop => Together.RepeatAsync(SendHeartbeat, GatewayStatus.Interval, _time, stop),
                SyncRegularlyAsync,
                EraseOnRequestAsync,
                relaying.WaitAsync);
        }
        finally
        {
            _heard.Writer.TryComplete();
            await relaying;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isStopped = true;
            _spool.Dispose();
        }
    }

    // A small computer has few pool threads, and live readings need them.
    private static Task OnOwnThreadAsync(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static bool IsTrouble(Exception problem) =>
        problem is JsonException or IOException or UnauthorizedAccessException or UserException;

    private void Enqueue(WearerEvent wearerEvent)
    {
        if (!_heard.Writer.TryWrite(wearerEvent))
        {
            Interlocked.Increment(ref _droppedEvents);
        }
    }

    private async Task RelayAsync()
    {
        var events = new List<WearerEvent>();
        while (await _heard.Reader.WaitToReadAsync())
        {
            events.Clear();
            while (events.Count < MaxEventsInBatch && _heard.Reader.TryRead(out var next))
            {
                events.Add(next);
            }

            Relay(events);
            if (events.Count < MaxEventsInBatch)
            {
                await Task.Delay(GatherTime);
            }
        }
    }

    private async Task SyncRegularlyAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(SyncInterval, _time);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            await OnOwnThreadAsync(_spool.Sync);
        }
    }

    private async Task EraseOnRequestAsync(CancellationToken cancellation)
    {
        await foreach (var request in _toErase.Reader.ReadAllAsync(cancellation))
        {
            try
            {
                await OnOwnThreadAsync(() => _eraser.Erase(request.Erasures, cancellation));
                Answer(request.Console, request.Id, CommandOutcome.Accepted);
            }
            catch (Exception problem) when (IsTrouble(problem))
            {
                _settings.Report($"Could not erase deleted wearers from the spool: {problem.Message}");
            }
        }
    }

    private void Relay(List<WearerEvent> events)
    {
        lock (_gate)
        {
            events.RemoveAll(_eraser.IsErased);
            foreach (var change in events.OfType<LinkChange>())
            {
                _ = change.IsConnected ? _connectedWearers.Add(change.WearerId) : _connectedWearers.Remove(change.WearerId);
            }

            List<Reading> readings = [.. events.OfType<Reading>()];
            long? batch = readings.Count > 0 ? _spool.Append(WireJson.Encode(readings)) : null;
            Publish(_address.Topic(GatewayAddress.Events), new LiveEvents(_spool.Id, events, batch));
        }
    }

    private void SendHeartbeat()
    {
        lock (_gate)
        {
            _spool.DeleteExpired();
            var status = new GatewayStatus(
                _spool.Id, _spool.NextBatch, _leases.Issue(), _time.GetUtcNow(), [.. _connectedWearers]);
            _connection.TryPublish(
                new BrokerMessage(_address.Topic(GatewayAddress.Status), WireJson.Encode(status), IsConfirmed: true));
        }

        if (Interlocked.Exchange(ref _droppedEvents, 0) is > 0 and var count)
        {
            _settings.Report($"The spool's disk cannot keep up. Events dropped: {count}.");
        }
    }

    private void Handle(BrokerMessage message)
    {
        try
        {
            switch (GatewayAddress.Parse(message.Topic).Kind)
            {
                case GatewayAddress.Fetch:
                    SendSpooled(WireJson.Decode<FetchRequest>(message.Payload));
                    break;
                case GatewayAddress.Erase:
                    _toErase.Writer.TryWrite(WireJson.Decode<EraseRequest>(message.Payload));
                    break;
                case GatewayAddress.Command:
                    _ = CarryOutAsync(WireJson.Decode<CommandRequest>(message.Payload));
                    break;
            }
        }
        catch (Exception problem) when (IsTrouble(problem))
        {
            _settings.Report($"Could not answer a message on {message.Topic}: {problem.Message}");
        }
    }

    private void SendSpooled(FetchRequest request)
    {
        lock (_gate)
        {
            if (_isStopped || request.Spool != _spool.Id)
            {
                return;
            }

            var (batches, before) = _spool.Read(request.From, request.Before);
            var lists = batches.ConvertAll(json => WireJson.Decode<JsonElement>(json));
            Publish(
                _address.Topic(GatewayAddress.Spooled, request.Console),
                new SpooledReadings(_spool.Id, request.From, before, _spool.OldestBatch, lists));
        }
    }

    private async Task CarryOutAsync(CommandRequest request)
    {
        bool isFresh;
        lock (_gate)
        {
            isFresh = !_isStopped && _leases.Admit(request);
        }

        var outcome = CommandOutcome.Unreachable;
        using var deadline = new CancellationTokenSource(CommandRequest.Timeout, _time);
        try
        {
            if (isFresh)
            {
                outcome = await _source.SendAsync(request.WearerId, request.Command, deadline.Token);
            }
            else
            {
                _settings.Report($"Ignored a stale or repeated command for {request.WearerId}.");
            }
        }
        catch (Exception problem)
        {
            // Nothing awaits this task, so whatever went wrong is said here.
            _settings.Report($"A command for {request.WearerId} failed: {problem.Message}");
        }

        Answer(request.Console, request.Id, outcome);
    }

    private void Answer(Guid console, Guid request, CommandOutcome outcome) =>
        Publish(_address.Topic(GatewayAddress.Answer, console), new CommandAnswer(request, outcome));

    private void Publish<T>(string topic, T message) =>
        _connection.TryPublish(new BrokerMessage(topic, WireJson.Encode(message)));
}
