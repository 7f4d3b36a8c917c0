using System.Runtime.InteropServices;
using System.Runtime.InteropServices.WindowsRuntime;
using Aed.Link;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;
using Windows.Devices.Enumeration;
using Windows.Storage.Streams;

namespace Aed.Bluetooth.Windows;

/// <summary>A link to one wearable through WinRT. Windows keeps it up for as long as the device or a service is held.</summary>
internal sealed class WindowsConnection(BluetoothLEDevice device) : IGattConnection
{
    private readonly List<GattDeviceService> _services = [];
    private readonly Dictionary<Guid, GattCharacteristic> _characteristics = [];
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _hasConnected;

    public Task Closed => _closed.Task;

    /// <summary>WinRT measures advertisements only.</summary>
    public int? RssiDbm => null;

    public static async Task<IGattConnection> OpenAsync(ulong address, CancellationToken cancellation)
    {
        BluetoothLEDevice? device;
        try
        {
            device = await BluetoothLEDevice.FromBluetoothAddressAsync(address).AsTask(cancellation);
        }
        catch (COMException problem)
        {
            throw new LinkLostException(problem.Message, problem);
        }

        var connection =
            new WindowsConnection(device ?? throw new LinkLostException("Windows has not heard the wearable lately."));
        try
        {
            await connection.WhileOpenAsync(() => connection.DiscoverAsync(cancellation));
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task PairAsync(CancellationToken cancellation) => WhileOpenAsync(async () =>
    {
        var pairing = (await CurrentPairingAsync(cancellation)).Custom;
        pairing.PairingRequested += (_, request) => request.Accept();
        var result =
            await pairing.PairAsync(DevicePairingKinds.ConfirmOnly, DevicePairingProtectionLevel.Encryption).AsTask(cancellation);
        if (result.Status is not (DevicePairingResultStatus.Paired or DevicePairingResultStatus.AlreadyPaired))
        {
            throw new GattRefusedException(AttErrors.InsufficientAuthentication, $"Pairing failed: {result.Status}.");
        }
    });

    public async Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation)
    {
        byte[] value = [];
        await WhileOpenAsync(async () =>
        {
            var result = await Find(characteristic).ReadValueAsync(BluetoothCacheMode.Uncached).AsTask(cancellation);
            await ThrowIfFailedAsync(result.Status, result.ProtocolError, cancellation);
            value = BytesOf(result.Value);
        });
        return value;
    }

    public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation) => WhileOpenAsync(async () =>
    {
        var result = await Find(characteristic)
            .WriteValueWithResultAsync(value.AsBuffer(), GattWriteOption.WriteWithResponse).AsTask(cancellation);
        await ThrowIfFailedAsync(result.Status, result.ProtocolError, cancellation);
    });

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation) =>
        WhileOpenAsync(async () =>
        {
            var target = Find(characteristic);
            target.ValueChanged += (_, change) => onNotification(BytesOf(change.CharacteristicValue));
            var result = await target
                .WriteClientCharacteristicConfigurationDescriptorWithResultAsync(
                    GattClientCharacteristicConfigurationDescriptorValue.Notify)
                .AsTask(cancellation);
            WindowsProblems.ThrowIfFailed(result.Status, result.ProtocolError);
        });

    public ValueTask DisposeAsync()
    {
        _closed.TrySetResult();
        _services.ForEach(service => service.Dispose());
        device.Dispose();
        return ValueTask.CompletedTask;
    }

    private static byte[] BytesOf(IBuffer buffer) => buffer.Length == 0 ? [] : buffer.ToArray();

    // WinRT has no call to connect: asking for uncached services does it.
    private async Task DiscoverAsync(CancellationToken cancellation)
    {
        device.ConnectionStatusChanged += (sender, _) =>
        {
            if (!Closed.IsCompleted && sender.ConnectionStatus == BluetoothConnectionStatus.Connected)
            {
                _hasConnected = true;
            }
            else
            {
                _closed.TrySetResult();
            }
        };
        var services = await device.GetGattServicesAsync(BluetoothCacheMode.Uncached).AsTask(cancellation);

        // A link to a bonded device that has no key ends before its first answer.
        if (_hasConnected && services.Status == GattCommunicationStatus.Unreachable)
        {
            await DropStaleBondAsync(cancellation);
        }

        WindowsProblems.ThrowIfFailed(services.Status, services.ProtocolError);
        _services.AddRange(services.Services);
        foreach (var service in _services.Where(service => WearableGatt.Services.Contains(service.Uuid)))
        {
            var found = await service.GetCharacteristicsAsync(BluetoothCacheMode.Uncached).AsTask(cancellation);
            WindowsProblems.ThrowIfFailed(found.Status, found.ProtocolError);
            foreach (var characteristic in found.Characteristics)
            {
                _characteristics[characteristic.Uuid] = characteristic;
            }
        }
    }

    // The device's own DeviceInformation is a snapshot from when it was opened.
    private async Task<DeviceInformationPairing> CurrentPairingAsync(CancellationToken cancellation) =>
        (await DeviceInformation.CreateFromIdAsync(device.DeviceId).AsTask(cancellation)).Pairing;

    private async Task ThrowIfFailedAsync(GattCommunicationStatus status, byte? attError, CancellationToken cancellation)
    {
        if (attError is { } error && AttErrors.AsksForPairing(error))
        {
            await DropStaleBondAsync(cancellation);
        }

        WindowsProblems.ThrowIfFailed(status, attError);
    }

    private async Task DropStaleBondAsync(CancellationToken cancellation)
    {
        var pairing = await CurrentPairingAsync(cancellation);
        if (pairing.IsPaired)
        {
            await pairing.UnpairAsync().AsTask(cancellation);
            _closed.TrySetResult();
            throw new BondLostException();
        }
    }

    private GattCharacteristic Find(Guid characteristic) =>
        _characteristics.GetValueOrDefault(characteristic) ?? throw GattRefusedException.NoSuchCharacteristic(characteristic);

    private async Task WhileOpenAsync(Func<Task> operation)
    {
        try
        {
            ObjectDisposedException.ThrowIf(Closed.IsCompleted, this);
            await operation();
        }
        catch (Exception problem) when (problem is COMException or ObjectDisposedException or IOException)
        {
            throw new LinkLostException("The link has dropped.", problem);
        }
    }
}
