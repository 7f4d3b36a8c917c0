using System.Runtime.CompilerServices;
using Aed.Link;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>A Linux adapter, through BlueZ's D-Bus API.</summary>
internal sealed class BlueZRadio : IRadio
{
    private static readonly string ServiceUuid = WearableGatt.Service.ToString();

    private readonly BlueZBus _bus;
    private readonly PairingAgent _agent;
    private readonly string? _adapterName;
    private string _adapterPath = "";

    private BlueZRadio(BlueZBus bus, string? adapterName)
    {
        _bus = bus;
        _adapterName = adapterName;
        _agent = new PairingAgent(bus);
        bus.Connection.AddMethodHandler(_agent);
    }

    /// <param name="busAddress">A D-Bus address, such as unix:path=/run/dbus/system_bus_socket.</param>
    /// <param name="adapterName">Such as hci1. Null takes the first that is switched on.</param>
    /// <exception cref="RadioUnavailableException">The message says what to do.</exception>
    public static async Task<IRadio> OpenAsync(string busAddress, string? adapterName, CancellationToken cancellation)
    {
        if (!busAddress.Contains(':'))
        {
            throw new RadioUnavailableException(
                $"'{busAddress}' is not a D-Bus address. One looks like unix:path=/run/dbus/socket.");
        }

        BlueZBus? bus = null;
        try
        {
            bus = await BlueZBus.ConnectAsync(busAddress, cancellation);
            var radio = new BlueZRadio(bus, adapterName);
            await radio.FindAdapterAsync(cancellation);
            bus = null;
            return radio;
        }
        catch (DBusExceptionBase problem)
        {
            throw BlueZProblems.ForAdapter(problem);
        }
        finally
        {
            bus?.Dispose();
        }
    }

    public async IAsyncEnumerable<Sighting> ScanAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        await FindAdapterAsync(cancellation);
        string adapterPath = _adapterPath;
        var sightings = SightingQueue.Create();
        void OnChange(ObjectChange change)
        {
            if (change.Path == adapterPath && change.Interface == BlueZNames.Adapter && change.IsRemovalOrClears("Powered"))
            {
                sightings.Writer.TryComplete(change.IsRemoval
                    ? new RadioUnavailableException("The Bluetooth adapter has gone: it was unplugged, or BlueZ stopped.")
                    : BlueZProblems.SwitchedOff());
            }
            else if (change["RSSI"] is { } rssi && change.Path.StartsWith(adapterPath + "/", StringComparison.Ordinal))
            {
                Report(change.Path, rssi.GetInt16());
            }
        }

        void Report(string devicePath, int? rssiDbm)
        {
            if (Sight(devicePath, rssiDbm) is { } sighting)
            {
                sightings.Writer.TryWrite(sighting);
            }
        }

        _bus.Objects.Changed += OnChange;
        try
        {
            await StartDiscoveryAsync(adapterPath, cancellation);

            // BlueZ keeps a link up after the process that made it is killed, and a linked wearable does not advertise.
            foreach (string path in _bus.Objects.Find(BlueZNames.Device, under: adapterPath))
            {
                if (_bus.Objects.IsSet(path, BlueZNames.Device, "Connected"))
                {
                    Report(path, null);
                }
            }

            await foreach (var sighting in sightings.Reader.ReadAllAsync(cancellation))
            {
                yield return sighting;
            }
        }
        finally
        {
            _bus.Objects.Changed -= OnChange;
            await _bus.CleanUpAsync(new MethodCall(adapterPath, BlueZNames.Adapter, "StopDiscovery"));
        }
    }

    public async Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation)
    {
        string devicePath = _bus.Objects.Find(BlueZNames.Device, under: _adapterPath).Find(path => AddressOf(path) == address)
            ?? throw new LinkLostException($"BlueZ has not heard {address} lately.");
        return await BlueZConnection.OpenAsync(_bus, _agent, _adapterPath, devicePath, cancellation);
    }

    public async Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation)
    {
        await FindAdapterAsync(cancellation);
        if (!_bus.Objects.Find(BlueZNames.AdvertisingManager).Contains(_adapterPath))
        {
            throw new RadioUnavailableException("This Bluetooth adapter cannot advertise. Choose another with --adapter.");
        }

        return await BlueZAdvertisement.StartAsync(_bus, _adapterPath, advertisingData, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        _bus.Dispose();
        return ValueTask.CompletedTask;
    }

    // Looks afresh each time, since the daemon may have restarted or the adapter been plugged in again.
    private async Task FindAdapterAsync(CancellationToken cancellation)
    {
        try
        {
            await _bus.LoadObjectsAsync(cancellation);
        }
        catch (DBusExceptionBase problem)
        {
            throw BlueZProblems.ForAdapter(problem);
        }

        var present = _bus.Objects.Find(BlueZNames.Adapter);
        var candidates = present.FindAll(path => _adapterName is null || Path.GetFileName(path) == _adapterName);
        if (candidates.Count == 0)
        {
            throw BlueZProblems.NoAdapter(_adapterName, present.Select(path => Path.GetFileName(path)));
        }

        _adapterPath =
            candidates.Find(path => _bus.Objects.IsSet(path, BlueZNames.Adapter, "Powered")) ?? throw BlueZProblems.SwitchedOff();
    }

    private async Task StartDiscoveryAsync(string adapterPath, CancellationToken cancellation)
    {
        // With a filter set, BlueZ reports every change of signal strength, however small.
        var filter = new Dictionary<string, VariantValue>
        {
            ["UUIDs"] = VariantValue.Array(new[] { ServiceUuid }),
            ["Transport"] = "le",
            ["DuplicateData"] = true,
        };
        var setFilter = new MethodCall(
            adapterPath, BlueZNames.Adapter, "SetDiscoveryFilter", "a{sv}", (ref writer) => writer.WriteDictionary(filter));
        try
        {
            await _bus.CallAsync(setFilter, cancellation);
            await _bus.CallAsync(new MethodCall(adapterPath, BlueZNames.Adapter, "StartDiscovery"), cancellation);
        }
        catch (DBusExceptionBase problem)
        {
            throw BlueZProblems.ForAdapter(problem);
        }
    }

    // BlueZ merges all programs' filters, so other kinds of device arrive too.
    private Sighting? Sight(string devicePath, int? rssiDbm)
    {
        bool isWearable =
            _bus.Objects.Get(devicePath, BlueZNames.Device, "UUIDs")?.GetArray<string>().Contains(ServiceUuid) == true;
        return isWearable && AddressOf(devicePath) is { } address
            ? new Sighting(address, _bus.Objects.Get(devicePath, BlueZNames.Device, "Name")?.GetString(), rssiDbm)
            : null;
    }

    private string? AddressOf(string devicePath) => _bus.Objects.Get(devicePath, BlueZNames.Device, "Address")?.GetString();
}
