using System.Collections.Concurrent;
using Aed.Bluetooth.BlueZ;
using Tmds.DBus.Protocol;

namespace Aed.Link.Tests.StandIn;

/// <summary>
/// Plays bluetoothd on a private bus, with a simulated radio as its adapter. Names, signatures and errors follow BlueZ's
/// doc/org.bluez.*.rst, and the wording of ATT errors follows its src/gatt-client.c.
/// </summary>
internal sealed class BlueZStandIn : IPathMethodHandler, IAsyncDisposable
{
    public const string AdapterPath = "/org/bluez/hci0";

    private const string Adapter = "org.bluez.Adapter1";

    private readonly DBusConnection _bus;
    private readonly IRadio _radio;
    private readonly ConcurrentDictionary<string, StandInDevice> _devices = new();
    private readonly ConcurrentDictionary<string, string> _agentsByClient = new();
    private readonly ConcurrentDictionary<string, bool> _discoveringClients = new();
    private readonly CancellationTokenSource _stop = new();

    private BlueZStandIn(string busAddress, IRadio radio)
    {
        _bus = new DBusConnection(busAddress);
        _radio = radio;
        Objects = new ExportedObjects(_bus);
        Advertising = new StandInAdvertising(_bus, radio);
    }

    public string Path => "/";

    public bool HandlesChildPaths => true;

    public ExportedObjects Objects { get; }

    public StandInAdvertising Advertising { get; }

    public bool IsDiscovering => !_discoveringClients.IsEmpty;

    public bool IsPowered
    {
        get => Objects.Get(AdapterPath, Adapter, "Powered")?.GetBool() == true;
        set
        {
            _discoveringClients.Clear();
            Objects.Set(AdapterPath, Adapter, "Powered", value);
        }
    }

    public static async Task<BlueZStandIn> StartAsync(string busAddress, IRadio radio)
    {
        var standIn = new BlueZStandIn(busAddress, radio);
        await standIn._bus.ConnectAsync();
        standIn._bus.AddMethodHandler(standIn);
        standIn.Objects.Add(AdapterPath, Adapter, new() { ["Address"] = "02:00:00:00:00:01", ["Powered"] = true });
        standIn.Objects.Add(AdapterPath, "org.bluez.LEAdvertisingManager1", []);
        await standIn._bus.RequestNameAsync("org.bluez");
        _ = Task.Run(standIn.ListenAsync);
        return standIn;
    }

    public static DBusErrorReplyException Error(string name, string message) => new($"org.bluez.Error.{name}", message);

    public static DBusErrorReplyException UnknownObject() => new("org.freedesktop.DBus.Error.UnknownObject", "No such object");

    /// <summary>Asks the only registered agent about a pairing, and throws its refusal.</summary>
    public Task AskAgentAsync(string devicePath) => AskAgentAsync(_agentsByClient.Keys.Single(), devicePath);

    public ValueTask HandleMethodAsync(MethodContext context)
    {
        context.DisposesAsynchronously = true;
        _ = AnswerAsync(context);
        return ValueTask.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        _bus.Dispose();
        await _radio.DisposeAsync();
    }

    private static DBusErrorReplyException AsError(Exception problem) => problem switch
    {
        DBusErrorReplyException reply => reply,
        GattRefusedException { AttError: 0x05 or 0x0F } => Error("NotPermitted", "Not paired"),
        GattRefusedException { AttError: 0x0D } => new("org.bluez.Error.InvalidArguments", "Invalid Length"),
        GattRefusedException refusal => Error("Failed", $"Operation failed with ATT error: 0x{refusal.AttError:x2}"),
        _ => Error("Failed", problem.Message),
    };

    private static string FirstPath(Message call) => call.GetBodyReader().ReadObjectPathAsString();

    private async Task ListenAsync()
    {
        await foreach (var sighting in _radio.ScanAsync(_stop.Token))
        {
            if (IsDiscovering)
            {
                string path = $"{AdapterPath}/dev_{sighting.Address.Replace(':', '_')}";
                if (_devices.TryGetValue(path, out var device))
                {
                    device.Hear(sighting);
                }
                else
                {
                    lock (_devices)
                    {
                        _devices[path] = new StandInDevice(Objects, _radio, path, sighting);
                    }
                }
            }
        }
    }

    private async Task AnswerAsync(MethodContext context)
    {
        using (context)
        {
            try
            {
                await CarryOutAsync(context, context.Request, context.Request.PathAsString, context.Request.SenderAsString);
                if (!context.ReplySent)
                {
                    context.ReplyEmpty();
                }
            }
            catch (Exception problem)
            {
                context.ReplyError(AsError(problem).ErrorName, AsError(problem).ErrorMessage);
            }
        }
    }

    private async Task CarryOutAsync(MethodContext context, Message call, string path, string client)
    {
        switch ($"{call.InterfaceAsString}.{call.MemberAsString}({call.SignatureAsString})")
        {
            case "org.freedesktop.DBus.ObjectManager.GetManagedObjects()" when path == "/":
                Objects.ReplyWithAll(context);
                break;
            case "org.bluez.AgentManager1.RegisterAgent(os)" when path == "/org/bluez":
                Require(_agentsByClient.TryAdd(client, FirstPath(call)), "AlreadyExists");
                break;
            case "org.bluez.Adapter1.SetDiscoveryFilter(a{sv})" when path == AdapterPath:
                Require(IsPowered, "NotReady");
                break;
            case "org.bluez.Adapter1.StartDiscovery()" when path == AdapterPath:
                Require(IsPowered, "NotReady");
                Require(_discoveringClients.TryAdd(client, true), "InProgress");
                break;
            case "org.bluez.Adapter1.StopDiscovery()" when path == AdapterPath:
                Require(_discoveringClients.TryRemove(client, out _), "Failed");
                break;
            case "org.bluez.Adapter1.RemoveDevice(o)" when path == AdapterPath:
                await RemoveAsync(DeviceOf(FirstPath(call)));
                break;
            case "org.bluez.LEAdvertisingManager1.RegisterAdvertisement(oa{sv})" when path == AdapterPath:
                await Advertising.RegisterAsync(client, FirstPath(call));
                break;
            case "org.bluez.LEAdvertisingManager1.UnregisterAdvertisement(o)" when path == AdapterPath:
                await Advertising.UnregisterAsync(client, FirstPath(call));
                break;
            case "org.bluez.Device1.Connect()":
                await DeviceOf(path).ConnectAsync();
                context.ReplyEmpty();
                DeviceOf(path).ResolveServices();
                break;
            case "org.bluez.Device1.Disconnect()":
                await DeviceOf(path).DisconnectAsync();
                break;
            case "org.bluez.Device1.Pair()":
                Require(!DeviceOf(path).IsPaired, "AlreadyExists");
                Require(_agentsByClient.ContainsKey(client), "AuthenticationFailed");
                await AskAgentAsync(client, path);
                await DeviceOf(path).PairAsync();
                break;
            case "org.bluez.GattCharacteristic1.ReadValue(a{sv})":
                byte[] value = await DeviceOf(path).ReadAsync(path);
                context.ReplyWith("ay", (ref writer) => writer.WriteArray(value));
                break;
            case "org.bluez.GattCharacteristic1.WriteValue(aya{sv})":
                await DeviceOf(path).WriteAsync(path, call.GetBodyReader().ReadArrayOfByte());
                break;
            case "org.bluez.GattCharacteristic1.StartNotify()":
                await DeviceOf(path).StartNotifyAsync(path);
                break;
            case "org.bluez.GattCharacteristic1.StopNotify()":
                break;
            default:
                context.ReplyUnknownMethodError();
                break;
        }

        static void Require(bool isMet, string error)
        {
            if (!isMet)
            {
                throw Error(error, error);
            }
        }
    }

    // The lock covers the moment between a new device's signal and its entry here.
    private StandInDevice DeviceOf(string path)
    {
        lock (_devices)
        {
            return _devices.Values.FirstOrDefault(device => path.StartsWith(device.Path, StringComparison.Ordinal))
                ?? throw UnknownObject();
        }
    }

    private async Task RemoveAsync(StandInDevice device)
    {
        await device.DisconnectAsync();
        Objects.RemoveWhere(path => path.StartsWith(device.Path, StringComparison.Ordinal));
        _devices.TryRemove(device.Path, out _);
    }

    private Task AskAgentAsync(string client, string devicePath)
    {
        using var writer = _bus.GetMessageWriter();
        writer.WriteMethodCallHeader(client, _agentsByClient[client], "org.bluez.Agent1", "RequestAuthorization", "o");
        writer.WriteObjectPath(devicePath);
        return _bus.CallMethodAsync(writer.CreateMessage());
    }
}
