using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Aed.Link;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.Advertisement;

namespace Aed.Bluetooth.Windows;

/// <summary>The Windows adapter, through WinRT.</summary>
internal sealed class WindowsRadio : IRadio
{
    /// <summary>What Windows reports in place of a measurement when a device goes out of range.</summary>
    private const int OutOfRangeDbm = -127;

    public async IAsyncEnumerable<Sighting> ScanAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var sightings = SightingQueue.Create();
        var watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Active };
        watcher.AdvertisementFilter.Advertisement.ServiceUuids.Add(WearableGatt.Service);
        watcher.Stopped += (_, stop) => sightings.Writer.TryComplete(WindowsProblems.For(stop.Error));
        watcher.Received += (_, heard) =>
        {
            if (heard.RawSignalStrengthInDBm > OutOfRangeDbm)
            {
                string? name = heard.Advertisement.LocalName is { Length: > 0 } localName ? localName : null;
                sightings.Writer.TryWrite(
                    new Sighting(FormatAddress(heard.BluetoothAddress), name, heard.RawSignalStrengthInDBm));
            }
        };
        try
        {
            watcher.Start();
        }
        catch (COMException problem)
        {
            throw WindowsProblems.For(BluetoothError.RadioNotAvailable, problem);
        }

        try
        {
            await foreach (var sighting in sightings.Reader.ReadAllAsync(cancellation))
            {
                yield return sighting;
            }
        }
        finally
        {
            watcher.Stop();
        }
    }

    public Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation) =>
        WindowsConnection.OpenAsync(
            ulong.Parse(address.Replace(":", ""), NumberStyles.HexNumber, CultureInfo.InvariantCulture), cancellation);

    public Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation) =>
        WindowsBroadcast.StartAsync(advertisingData, cancellation);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static string FormatAddress(ulong address) =>
        string.Join(':', $"{address:X12}".Chunk(2).Select(pair => new string(pair)));
}
