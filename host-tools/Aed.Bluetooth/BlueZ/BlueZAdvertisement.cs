using System.Buffers.Binary;
using Aed.Link;
using Aed.Link.Beacons;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>One broadcast. BlueZ takes no raw packet: it reads this object's properties and builds its own.</summary>
internal sealed class BlueZAdvertisement : IPathMethodHandler, IBroadcast
{
    private const int KeyBytes = 2;

    private static int _lastNumber;

    private readonly BlueZBus _bus;
    private readonly string _adapterPath;
    private readonly Dictionary<string, VariantValue> _properties;
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private BlueZAdvertisement(BlueZBus bus, string adapterPath, byte[] advertisingData)
    {
        _bus = bus;
        _adapterPath = adapterPath;
        _properties = Describe(advertisingData);
    }

    public string Path { get; } = $"/aed/advertisement{Interlocked.Increment(ref _lastNumber)}";

    public bool HandlesChildPaths => false;

    public Task Stopped => _stopped.Task;

    public static async Task<IAsyncDisposable> StartAsync(
        BlueZBus bus, string adapterPath, byte[] advertisingData, CancellationToken cancellation)
    {
        var advertisement = new BlueZAdvertisement(bus, adapterPath, advertisingData);
        bus.Connection.AddMethodHandler(advertisement);
        bus.Objects.Changed += advertisement.OnChange;
        try
        {
            await advertisement.RegisterAsync(cancellation);
            return advertisement;
        }
        catch
        {
            await advertisement.DisposeAsync();
            throw;
        }
    }

    public ValueTask HandleMethodAsync(MethodContext context)
    {
        switch (context.Request.MemberAsString)
        {
            case "GetAll":
                context.ReplyWith("a{sv}", (ref writer) => writer.WriteDictionary(_properties));
                break;
            case "Release":
                _stopped.TrySetResult();
                context.ReplyEmpty();
                break;
            default:
                context.ReplyUnknownMethodError();
                break;
        }

        return ValueTask.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        _bus.Objects.Changed -= OnChange;
        await _bus.CleanUpAsync(new MethodCall(
            _adapterPath, BlueZNames.AdvertisingManager, "UnregisterAdvertisement", "o",
            (ref writer) => writer.WriteObjectPath(Path)));
        _bus.Connection.RemoveMethodHandler(Path);
    }

    private static Dictionary<string, VariantValue> Describe(byte[] advertisingData)
    {
        var serviceUuids = new List<string>();
        var serviceData = new Dict<string, VariantValue>();
        var manufacturerData = new Dict<ushort, VariantValue>();
        var otherData = new Dict<byte, VariantValue>();
        foreach (var (type, data) in AdvertisingStructure.Split(advertisingData))
        {
            switch (type)
            {
                case AdvertisingStructure.Flags:
                    break; // BlueZ sets these itself.
                case AdvertisingStructure.ServiceUuids:
                    serviceUuids.AddRange(data.Chunk(KeyBytes).Select(ShortUuid));
                    break;
                case AdvertisingStructure.ServiceData:
                    serviceData.Add(ShortUuid(data), VariantValue.Array(data[KeyBytes..]));
                    break;
                case AdvertisingStructure.ManufacturerData:
                    manufacturerData.Add(BinaryPrimitives.ReadUInt16LittleEndian(data), VariantValue.Array(data[KeyBytes..]));
                    break;
                default:
                    otherData.Add(type, VariantValue.Array(data));
                    break;
            }
        }

        return new()
        {
            ["Type"] = "broadcast",
            ["ServiceUUIDs"] = VariantValue.Array(serviceUuids),
            ["ServiceData"] = serviceData,
            ["ManufacturerData"] = manufacturerData,
            ["Data"] = otherData,
        };
    }

    private static string ShortUuid(byte[] data) => $"{BinaryPrimitives.ReadUInt16LittleEndian(data):x4}";

    private async Task RegisterAsync(CancellationToken cancellation)
    {
        void WriteBody(ref MessageWriter writer)
        {
            writer.WriteObjectPath(Path);
            writer.WriteDictionary(new Dictionary<string, VariantValue>());
        }

        var register = new MethodCall(_adapterPath, BlueZNames.AdvertisingManager, "RegisterAdvertisement", "oa{sv}", WriteBody);
        try
        {
            await _bus.CallAsync(register, cancellation);
        }
        catch (DBusExceptionBase problem)
        {
            throw problem.Is("NotPermitted")
                ? new RadioUnavailableException(
                    "The adapter has no free advertising slot. Stop other advertisers, or send fewer formats.")
                : BlueZProblems.ForAdapter(problem);
        }
    }

    private void OnChange(ObjectChange change)
    {
        if (change.Path == _adapterPath && change.Interface == BlueZNames.Adapter && change.IsRemovalOrClears("Powered"))
        {
            _stopped.TrySetResult();
        }
    }
}
