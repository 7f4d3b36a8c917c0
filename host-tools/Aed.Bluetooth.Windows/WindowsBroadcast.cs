using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.WindowsRuntime;
using Aed.Link;
using Aed.Link.Beacons;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.Advertisement;

namespace Aed.Bluetooth.Windows;

/// <summary>One advertisement, which Windows sends whenever its radio has time.</summary>
internal sealed class WindowsBroadcast : IBroadcast
{
    private readonly BluetoothLEAdvertisementPublisher _publisher = new();
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Stopped => _stopped.Task;

    public static async Task<IAsyncDisposable> StartAsync(byte[] advertisingData, CancellationToken cancellation)
    {
        var broadcast = new WindowsBroadcast();
        foreach (var structure in AdvertisingStructure.Split(advertisingData))
        {
            broadcast.Add(structure);
        }

        broadcast._publisher.StatusChanged += (_, change) => broadcast.OnStatus(change.Status, change.Error);
        try
        {
            broadcast._publisher.Start();
            await broadcast._started.Task.WaitAsync(cancellation);
            return broadcast;
        }
        catch (Exception problem) when (problem is COMException or UnauthorizedAccessException or ArgumentException)
        {
            throw WindowsProblems.For(BluetoothError.NotSupported, problem);
        }
        catch (OperationCanceledException)
        {
            await broadcast.DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync()
    {
        _publisher.Stop();
        return ValueTask.CompletedTask;
    }

    private void Add(AdvertisingStructure structure)
    {
        var (type, data) = structure;
        switch (type)
        {
            case AdvertisingStructure.Flags:
                break; // Windows sets these itself.
            case AdvertisingStructure.ServiceUuids or AdvertisingStructure.ServiceData:
                throw new RadioUnavailableException(
                    "Windows does not let programs advertise service data, which Eddystone needs.");
            case AdvertisingStructure.ManufacturerData:
                _publisher.Advertisement.ManufacturerData.Add(
                    new BluetoothLEManufacturerData(
                        BinaryPrimitives.ReadUInt16LittleEndian(data), data[sizeof(ushort)..].AsBuffer()));
                break;
            default:
                _publisher.Advertisement.DataSections.Add(new BluetoothLEAdvertisementDataSection(type, data.AsBuffer()));
                break;
        }
    }

    private void OnStatus(BluetoothLEAdvertisementPublisherStatus status, BluetoothError error)
    {
        if (status == BluetoothLEAdvertisementPublisherStatus.Started)
        {
            _started.TrySetResult();
        }
        else if (status == BluetoothLEAdvertisementPublisherStatus.Aborted)
        {
            _started.TrySetException(WindowsProblems.For(error));
            _stopped.TrySetResult();
        }
    }
}
