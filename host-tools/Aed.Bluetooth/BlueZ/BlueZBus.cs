using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

internal delegate void BodyWriter(ref MessageWriter writer);

/// <summary>One method call to BlueZ.</summary>
internal sealed record MethodCall(
    string Path, string Interface, string Member, string? Signature = null, BodyWriter? WriteBody = null);

/// <summary>A connection to BlueZ over D-Bus, which outlives restarts of its daemon.</summary>
internal sealed class BlueZBus : IDisposable
{
    private static readonly TimeSpan CleanUpTimeout = TimeSpan.FromSeconds(3);

    private BlueZBus(DBusConnection connection) => Connection = connection;

    public DBusConnection Connection { get; }

    public ObjectMirror Objects { get; } = new();

    public static async Task<BlueZBus> ConnectAsync(string address, CancellationToken cancellation)
    {
        var bus = new BlueZBus(new DBusConnection(address));
        try
        {
            await bus.Connection.ConnectAsync().AsTask().WaitAsync(cancellation);
            await bus.WatchAsync();
            return bus;
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    /// <summary>Reads all of BlueZ's objects. Signals keep them current until the daemon stops.</summary>
    public Task LoadObjectsAsync(CancellationToken cancellation) =>
        CallAsync(new MethodCall("/", BlueZNames.ObjectManager, "GetManagedObjects"), Reading(Objects.Load), cancellation);

    public Task CallAsync(MethodCall call, CancellationToken cancellation) =>
        Connection.CallMethodAsync(Write(call)).WaitAsync(cancellation);

    public Task<T> CallAsync<T>(MethodCall call, MessageValueReader<T> readReply, CancellationToken cancellation) =>
        Connection.CallMethodAsync(Write(call), readReply).WaitAsync(cancellation);

    /// <summary>Makes a call that undoes something. Failure means that BlueZ has already dropped it.</summary>
    public async Task CleanUpAsync(MethodCall call)
    {
        try
        {
            await CallAsync(call, CancellationToken.None).WaitAsync(CleanUpTimeout);
        }
        catch (Exception problem) when (problem is DBusExceptionBase or ObjectDisposedException or TimeoutException)
        {
        }
    }

    public void Dispose()
    {
        Connection.Dispose();
        Objects.Clear();
    }

    // Readers run on the bus's thread as each message arrives, which keeps replies and signals in order.
    private static MessageValueReader<bool> Reading(Action<Message> read) => (message, _) =>
    {
        read(message);
        return true;
    };

    private async Task WatchAsync()
    {
        var signals = new MatchRule { Type = MessageType.Signal, Sender = BlueZNames.Service };
        var daemonChanges = new MatchRule
        {
            Type = MessageType.Signal,
            Sender = BlueZNames.Bus,
            Member = "NameOwnerChanged",
            Arg0 = BlueZNames.Service,
        };
        await WatchAsync(signals, Objects.Apply);
        await WatchAsync(daemonChanges, ClearIfDaemonLeft);
    }

    private async Task WatchAsync(MatchRule rule, Action<Message> onSignal) => await Connection.AddMatchAsync(
        rule, Reading(onSignal), ClearIfBusFailed, emitOnCapturedContext: false, ObserverFlags.EmitOnConnectionFailed);

    private void ClearIfDaemonLeft(Message nameOwnerChanged)
    {
        var reader = nameOwnerChanged.GetBodyReader();
        reader.ReadString();
        string formerOwner = reader.ReadString();
        if (formerOwner.Length > 0)
        {
            Objects.Clear();
        }
    }

    private void ClearIfBusFailed(Notification<bool> notification)
    {
        if (notification.IsCompletion)
        {
            Objects.Clear();
        }
    }

    private MessageBuffer Write(MethodCall call)
    {
        var writer = Connection.GetMessageWriter();
        try
        {
            writer.WriteMethodCallHeader(BlueZNames.Service, call.Path, call.Interface, call.Member, call.Signature);
            call.WriteBody?.Invoke(ref writer);
            return writer.CreateMessage();
        }
        finally
        {
            writer.Dispose();
        }
    }
}
