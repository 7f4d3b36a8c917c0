using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Aed.Link;

namespace Aed.Emulation;

/// <summary>A host's Bluetooth adapter, somewhere in the <see cref="SimulatedAir"/>.</summary>
internal sealed class SimulatedRadio(SimulatedAir air, Vector3 position) : IRadio
{
    private const int SightingsKept = 4096;

    private ImmutableList<ChannelWriter<Sighting>> _scans = [];
    private ImmutableList<IAsyncDisposable> _held = [];

    /// <summary>East, north and up, in metres.</summary>
    public Vector3 Position { get; set; } = position;

    public bool IsScanning => !_scans.IsEmpty;

    public async IAsyncEnumerable<Sighting> ScanAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        // The scanner's code runs within the air's step, so that a simulation needs no waiting and repeats exactly.
        var sightings = Channel.CreateBounded<Sighting>(new BoundedChannelOptions(SightingsKept)
        {
            AllowSynchronousContinuations = true,
            FullMode = BoundedChannelFullMode.DropOldest,
        });
        ImmutableInterlocked.Update(ref _scans, all => all.Add(sightings.Writer));
        try
        {
            // A cancellable wait would always continue on the thread pool.
            using var registration = cancellation.Register(() => sightings.Writer.TryComplete());
            await foreach (var sighting in sightings.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return sighting;
            }

            cancellation.ThrowIfCancellationRequested();
        }
        finally
        {
            ImmutableInterlocked.Update(ref _scans, all => all.Remove(sightings.Writer));
        }
    }

    public Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation)
    {
        if (air.Wearables.FirstOrDefault(wearable => wearable.Address == address) is { } found)
        {
            lock (found.Radio.Gate)
            {
                if (found.Radio.IsAdvertising && air.SignalDbm(found, Position) is { } rssiDbm)
                {
                    var connection = new SimulatedConnection(this, found.Radio);
                    connection.UpdateSignal(rssiDbm, 0);
                    found.Radio.Connect(connection);
                    Hold(connection);
                    return Task.FromResult<IGattConnection>(connection);
                }
            }
        }

        return Task.FromException<IGattConnection>(
            new LinkLostException($"{address} is out of reach, or busy with another host."));
    }

    public Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation)
    {
        IAsyncDisposable beacon = air.PlaceBeacon(Position, advertisingData);
        Hold(beacon);
        return Task.FromResult(beacon);
    }

    public void Report(Sighting sighting)
    {
        foreach (var scan in _scans)
        {
            scan.TryWrite(sighting);
        }
    }

    /// <summary>Drops its links and stops its beacons.</summary>
    public async ValueTask DisposeAsync()
    {
        air.Remove(this);
        foreach (var resource in Interlocked.Exchange(ref _held, []))
        {
            await resource.DisposeAsync();
        }
    }

    private void Hold(IAsyncDisposable resource) =>
        ImmutableInterlocked.Update(
            ref _held, all => all.RemoveAll(old => old is IGattConnection { Closed.IsCompleted: true }).Add(resource));
}
