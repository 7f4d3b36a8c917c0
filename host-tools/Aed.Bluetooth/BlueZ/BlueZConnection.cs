using System.Collections.Concurrent;
using Aed.Link;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>A link to one wearable through BlueZ.</summary>
internal sealed class BlueZConnection : IGattConnection
{
    private readonly BlueZBus _bus;
    private readonly PairingAgent _agent;
    private readonly string _adapterPath;
    private readonly string _path;
    private readonly TaskCompletionSource _servicesResolved = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, Action<byte[]>> _subscribersByPath = new();
    private volatile bool _hasConnected;
    private volatile bool _hasAnswered;

    private BlueZConnection(BlueZBus bus, PairingAgent agent, string adapterPath, string devicePath)
    {
        _bus = bus;
        _agent = agent;
        _adapterPath = adapterPath;
        _path = devicePath;
        bus.Objects.Changed += OnChange;
    }

    public Task Closed => _closed.Task;

    /// <summary>BlueZ measures advertisements only, so its value is stale from the moment of connection.</summary>
    public int? RssiDbm => null;

    private bool IsPaired => _bus.Objects.IsSet(_path, BlueZNames.Device, "Paired");

    public static async Task<IGattConnection> OpenAsync(
        BlueZBus bus, PairingAgent agent, string adapterPath, string devicePath, CancellationToken cancellation)
    {
        var connection = new BlueZConnection(bus, agent, adapterPath, devicePath);
        try
        {
            await connection.WhileOpenAsync(() => connection.ConnectAsync(cancellation));
            return connection;
        }
        catch
        {
            // Disconnecting also cancels an attempt that BlueZ is still making.
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task PairAsync(CancellationToken cancellation) =>
        WhileOpenAsync(() => IsPaired ? Task.CompletedTask : _agent.PairAsync(_path, cancellation));

    public async Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation)
    {
        byte[] value = [];
        await WhileOpenAsync(async () =>
        {
            var read = new MethodCall(PathOf(characteristic), BlueZNames.Characteristic, "ReadValue", "a{sv}", (ref writer) =>
                writer.WriteDictionary(new Dictionary<string, VariantValue>()));
            value = await _bus.CallAsync(read, (reply, _) => reply.GetBodyReader().ReadArrayOfByte(), cancellation);
        });
        _hasAnswered = true;
        return value;
    }

    public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation)
    {
        var write = new MethodCall(PathOf(characteristic), BlueZNames.Characteristic, "WriteValue", "aya{sv}", (ref writer) =>
        {
            writer.WriteArray(value);
            writer.WriteDictionary(new Dictionary<string, VariantValue> { ["type"] = "request" });
        });
        return WhileOpenAsync(() => _bus.CallAsync(write, cancellation));
    }

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation)
    {
        string path = PathOf(characteristic);
        _subscribersByPath[path] = onNotification;
        return WhileOpenAsync(() => _bus.CallAsync(new MethodCall(path, BlueZNames.Characteristic, "StartNotify"), cancellation));
    }

    public async ValueTask DisposeAsync()
    {
        _bus.Objects.Changed -= OnChange;
        _closed.TrySetResult();

        // BlueZ keeps a bonded device's subscriptions across links, and would renew them unasked.
        foreach (string path in _subscribersByPath.Keys)
        {
            await _bus.CleanUpAsync(new MethodCall(path, BlueZNames.Characteristic, "StopNotify"));
        }

        await _bus.CleanUpAsync(new MethodCall(_path, BlueZNames.Device, "Disconnect"));
    }

    private async Task ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            await _bus.CallAsync(new MethodCall(_path, BlueZNames.Device, "Connect"), cancellation);
        }
        catch (DBusErrorReplyException problem) when (problem.Is("AlreadyConnected"))
        {
        }

        if (!_bus.Objects.IsSet(_path, BlueZNames.Device, "ServicesResolved"))
        {
            await Task.WhenAny(_servicesResolved.Task, Closed).WaitAsync(cancellation);
        }

        ThrowIfClosed();
    }

    private string PathOf(Guid characteristic)
    {
        ThrowIfClosed();
        string uuid = characteristic.ToString();
        return _bus.Objects.Find(BlueZNames.Characteristic, under: _path)
            .Find(path => _bus.Objects.Get(path, BlueZNames.Characteristic, "UUID")?.GetString() == uuid)
            ?? throw GattRefusedException.NoSuchCharacteristic(characteristic);
    }

    private async Task WhileOpenAsync(Func<Task> operation)
    {
        try
        {
            ThrowIfClosed();
            await operation();
        }
        catch (Exception problem) when (problem is DBusExceptionBase or LinkLostException)
        {
            var failure = problem is DBusExceptionBase reply ? BlueZProblems.ForLink(reply) : problem;
            if (!ShowsLostBond(failure))
            {
                throw failure;
            }

            // BlueZ will not pair again while it holds a key, and removing the key drops the link.
            await _bus.CleanUpAsync(new MethodCall(
                _adapterPath, BlueZNames.Adapter, "RemoveDevice", "o", (ref writer) => writer.WriteObjectPath(_path)));
            _closed.TrySetResult();
            throw new BondLostException(failure);
        }
    }

    // BlueZ encrypts a link to a bonded device at once, and Linux hangs up if the device has no key: every time, for good.
    // A link that fades as early looks the same, and costs only a new pairing.
    private bool ShowsLostBond(Exception failure) => IsPaired
        && (failure is GattRefusedException refusal
            ? AttErrors.AsksForPairing(refusal.AttError)
            : _hasConnected && !_hasAnswered);

    private void ThrowIfClosed()
    {
        if (Closed.IsCompleted)
        {
            throw new LinkLostException("The link has dropped.");
        }
    }

    private void OnChange(ObjectChange change)
    {
        if (change.Path == _path && change.Interface == BlueZNames.Device)
        {
            _hasConnected |= change["Connected"]?.GetBool() == true;
            if (change.IsRemovalOrClears("Connected"))
            {
                _closed.TrySetResult();
            }
            else if (change["ServicesResolved"]?.GetBool() == true)
            {
                _servicesResolved.TrySetResult();
            }
        }
        else if (change["Value"] is { } value && _subscribersByPath.TryGetValue(change.Path, out var subscriber))
        {
            subscriber(value.GetArray<byte>());
        }
    }
}
