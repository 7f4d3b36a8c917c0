using Aed.Firmware.Protocol;
using Tmds.DBus.Protocol;

namespace Aed.Link.Tests.StandIn;

/// <summary>org.bluez.Device1, with its GattService1 and GattCharacteristic1 objects, for one wearable.</summary>
internal sealed class StandInDevice
{
    private const string Device = "org.bluez.Device1";
    private const string Characteristic = "org.bluez.GattCharacteristic1";

    private readonly ExportedObjects _objects;
    private readonly IRadio _radio;
    private readonly string _address;
    private IGattConnection _link;

    public StandInDevice(ExportedObjects objects, IRadio radio, string path, Sighting sighting)
    {
        (_objects, _radio, Path, _address) = (objects, radio, path, sighting.Address);
        objects.Add(path, Device, new()
        {
            ["Address"] = sighting.Address,
            ["Name"] = sighting.Name,
            ["UUIDs"] = VariantValue.Array(new[] { Gatt.AltitudeService.ToString() }),
            ["RSSI"] = (short)sighting.RssiDbm,
            ["Connected"] = false,
            ["Paired"] = false,
            ["ServicesResolved"] = false,
        });
    }

    public string Path { get; }

    public bool IsPaired => _objects.Get(Path, Device, "Paired")?.GetBool() == true;

    private IGattConnection Link => _link ?? throw BlueZStandIn.Error("Failed", "Not connected");

    public void Hear(Sighting sighting) => _objects.Set(Path, Device, "RSSI", (short)sighting.RssiDbm);

    public async Task ConnectAsync()
    {
        if (_link is not null)
        {
            throw BlueZStandIn.Error("AlreadyConnected", "Already Connected");
        }

        var link = _link = await _radio.ConnectAsync(_address, default);
        _objects.Set(Path, Device, "Connected", true);
        _ = link.Closed.ContinueWith(_ => OnClosed(link), TaskContinuationOptions.ExecuteSynchronously);

        // BlueZ encrypts at once with the key that it holds, and Linux hangs up if the device has lost its own.
        if (IsPaired && link.ReadAsync(Gatt.SiteAddress, default).IsFaulted)
        {
            await link.DisposeAsync();
            throw BlueZStandIn.Error("Failed", "le-connection-abort-by-local");
        }
    }

    /// <summary>BlueZ does this after it has answered Connect.</summary>
    public void ResolveServices()
    {
        foreach (var (serviceIndex, service) in GattTable.Entries().GroupBy(entry => entry.Service).Index())
        {
            string servicePath = $"{Path}/service{serviceIndex:x4}";
            _objects.Add(servicePath, "org.bluez.GattService1", new() { ["UUID"] = service.Key.ToString(), ["Primary"] = true });
            foreach (var (index, entry) in service.Index())
            {
                _objects.Add($"{servicePath}/char{index:x4}", Characteristic, new()
                {
                    ["UUID"] = entry.Uuid.ToString(),
                    ["Service"] = VariantValue.ObjectPath(servicePath),
                    ["Value"] = VariantValue.Array(Array.Empty<byte>()),
                });
            }
        }

        _objects.Set(Path, Device, "ServicesResolved", true);
    }

    public async Task DisconnectAsync()
    {
        if (_link is { } link)
        {
            await link.DisposeAsync();
        }
    }

    public async Task PairAsync()
    {
        await Link.PairAsync(default);
        _objects.Set(Path, Device, "Paired", true);
    }

    /// <summary>A read updates the Value property, so subscribers hear it as if it were a notification.</summary>
    public async Task<byte[]> ReadAsync(string path)
    {
        byte[] value = await Link.ReadAsync(UuidOf(path), default);
        SetValue(path, value);
        return value;
    }

    public Task WriteAsync(string path, byte[] value) => Link.WriteAsync(UuidOf(path), value, default);

    public Task StartNotifyAsync(string path) => Link.SubscribeAsync(UuidOf(path), value => SetValue(path, value), default);

    private void SetValue(string path, byte[] value) => _objects.Set(path, Characteristic, "Value", VariantValue.Array(value));

    private Guid UuidOf(string path) =>
        Guid.Parse(_objects.Get(path, Characteristic, "UUID")?.GetString() ?? throw BlueZStandIn.UnknownObject());

    private void OnClosed(IGattConnection link)
    {
        _objects.Set(Path, Device, "ServicesResolved", false);
        _objects.RemoveWhere(path => path.StartsWith(Path + "/", StringComparison.Ordinal));
        _objects.Set(Path, Device, "Connected", false);
        Interlocked.CompareExchange(ref _link, null, link);
    }
}
