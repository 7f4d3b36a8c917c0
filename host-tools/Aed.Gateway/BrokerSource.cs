using System.Collections.Concurrent;
using System.Text.Json;
using Aed.Gateway.Receiving;
using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway;

/// <param name="SiteId">The one site whose gateways are followed.</param>
internal sealed record BrokerSourceSettings(BrokerSettings Broker, string SiteId)
{
    /// <summary>Where to remember what has been read. Without it, every start fetches all that the gateways hold.</summary>
    public string? ProgressPath { get; init; }

    /// <summary>Told, in plain sentences, what the operator should know.</summary>
    public Action<string> Report { get; init; } = _ => { };
}

/// <summary>
/// Wearers heard by gateways. Live events come first; readings that were missed follow, marked as back-fill.
/// Each reading is delivered once in a run, but the last seconds before a restart are delivered again after it.
/// </summary>
internal sealed class BrokerSource : ISpoolingSource
{
    private static readonly TimeSpan AnswerTimeout = GatewayStatus.LeaseLife + CommandRequest.Timeout;
    private static readonly TimeSpan ErasureInterval = TimeSpan.FromSeconds(3);

    private readonly BrokerSourceSettings _settings;
    private readonly TimeProvider _time;
    private readonly BrokerConnection _connection;
    private readonly ErasureCourier _erasures;
    private readonly Guid _console = Guid.NewGuid();
    private readonly ConcurrentDictionary<Guid, TaskCompletionSource<CommandOutcome>> _awaitedAnswers = new();
    private readonly Lock _gate = new();
    private readonly Queue<WearerEvent> _undelivered = new();
    private readonly Lock _deliveryGate = new();
    private Action<WearerEvent>? _deliver;
    private GatewayFollower? _follower;
    private string? _lastUnreadableTopic;

    public BrokerSource(BrokerSourceSettings settings, TimeProvider time)
    {
        (_settings, _time) = (settings, time);
        _erasures = new ErasureCourier(_console, Report);
        _connection = new BrokerConnection(settings.Broker, time, Report)
        {
            Subscriptions = TopicsOf(new GatewayAddress(settings.SiteId, GatewayAddress.Any)),
            OnMessage = Handle,
            OnDisconnected = () => Follow(gateways => gateways.DropAllGateways()),
            FailsOnFirstRefusal = true,
        };
    }

    public IConsoleLog? Log { get; set; }

    public async Task RunAsync(Action<WearerEvent> onEvent, CancellationToken cancellation)
    {
        var progress = new ProgressFile(_settings.ProgressPath, _settings.Report);
        _deliver = onEvent;
        _follower = new GatewayFollower(progress.Load(), _time, _undelivered.Enqueue, Report, Fetch);
        await Together.RunAsync(
            cancellation,
            _connection.RunAsync,
            stop => Together.RepeatAsync(
                () => Follow(gateways => gateways.DropSilentGateways()), GatewayStatus.Interval, _time, stop),
            stop => Together.RepeatAsync(() => Checkpoint(progress), ProgressFile.Lag, _time, stop),
            stop => Together.RepeatAsync(AskForErasures, ErasureInterval, _time, stop));
    }

    public async Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command, CancellationToken cancellation)
    {
        (GatewayAddress Gateway, Guid Lease)? route;
        lock (_gate)
        {
            route = _follower?.RouteTo(wearerId);
        }

        if (route is not var (gateway, lease))
        {
            return CommandOutcome.Unreachable;
        }

        var request = new CommandRequest(_console, Guid.NewGuid(), lease, wearerId, command);
        var answer = _awaitedAnswers[request.Id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            return _connection.TryPublish(new BrokerMessage(gateway.Topic(GatewayAddress.Command), WireJson.Encode(request)))
                ? await answer.Task.WaitAsync(AnswerTimeout, _time, cancellation)
                : CommandOutcome.Unreachable;
        }
        catch (TimeoutException)
        {
            return CommandOutcome.Unreachable;
        }
        finally
        {
            _awaitedAnswers.TryRemove(request.Id, out _);
        }
    }

    // Heartbeats come last, since one may start a fetch.
    private string[] TopicsOf(GatewayAddress gateways) =>
    [
        gateways.Topic(GatewayAddress.Answer, _console),
        gateways.Topic(GatewayAddress.Spooled, _console),
        gateways.Topic(GatewayAddress.Events),
        gateways.Topic(GatewayAddress.Status),
    ];

    private void Report(string message)
    {
        _settings.Report(message);
        Log?.Note(message);
    }

    /// <summary>A fetch that is held back is asked for again, like one that was lost.</summary>
    private void Fetch(GatewayAddress gateway, Guid spool, (long From, long Before) gap)
    {
        if (Log?.HasRoom != false)
        {
            var request = new FetchRequest(_console, spool, gap.From, gap.Before);
            _connection.TryPublish(new BrokerMessage(gateway.Topic(GatewayAddress.Fetch), WireJson.Encode(request)));
        }
    }

    /// <summary>Progress past readings that the log lacks would keep a restart from fetching them again.</summary>
    private void Checkpoint(ProgressFile progress)
    {
        if (Log?.IsWhole != false)
        {
            progress.Checkpoint(Ask(gateways => gateways.Progress));
        }
    }

    private void AskForErasures()
    {
        foreach (var request in _erasures.RequestsDue(Log?.ReadErasures() ?? [], Ask(gateways => gateways.Online)))
        {
            _connection.TryPublish(request);
        }
    }

    /// <summary>Waits until all that the follower has taken is delivered.</summary>
    private T Ask<T>(Func<GatewayFollower, T> question)
    {
        lock (_deliveryGate)
        {
            return question(_follower!);
        }
    }

    /// <summary>Events are delivered outside the gate, so a handler that holds a lock of its own may send commands.</summary>
    private void Follow(Action<GatewayFollower> step)
    {
        lock (_deliveryGate)
        {
            lock (_gate)
            {
                step(_follower!);
            }

            while (_undelivered.TryDequeue(out var wearerEvent))
            {
                _deliver!(wearerEvent);
            }
        }
    }

    private void Handle(BrokerMessage message)
    {
        try
        {
            // Gateways retain nothing, so a retained message is somebody's stale copy.
            if (!message.IsRetained)
            {
                Dispatch(message);
            }
        }
        catch (JsonException problem)
        {
            if (message.Topic != _lastUnreadableTopic)
            {
                _settings.Report($"Ignored an unreadable message on {message.Topic}: {problem.Message}");
            }

            _lastUnreadableTopic = message.Topic;
        }
    }

    private void Dispatch(BrokerMessage message)
    {
        var (gateway, kind) = GatewayAddress.Parse(message.Topic);
        switch (kind)
        {
            case GatewayAddress.Events:
                Follow(gateways => gateways.Take(gateway, WireJson.Decode<LiveEvents>(message.Payload)));
                break;
            case GatewayAddress.Status:
                Follow(gateways => gateways.Take(gateway, WireJson.Decode<GatewayStatus>(message.Payload)));
                break;
            case GatewayAddress.Spooled:
                Follow(gateways => gateways.Take(gateway, WireJson.Decode<SpooledReadings>(message.Payload)));
                break;
            case GatewayAddress.Answer:
                var answer = WireJson.Decode<CommandAnswer>(message.Payload);
                _erasures.Note(gateway, answer);
                _awaitedAnswers.GetValueOrDefault(answer.Id)?.TrySetResult(answer.Outcome);
                break;
        }
    }
}
