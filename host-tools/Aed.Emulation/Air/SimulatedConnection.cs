using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;
using Aed.Link;

namespace Aed.Emulation;

/// <summary>A host's link to a virtual wearable. Every call has completed when it returns.</summary>
internal sealed class SimulatedConnection(SimulatedRadio host, VirtualPeripheral peripheral) : IGattConnection
{
    private const int SupervisionTimeoutMs = 2000;

    private static readonly GattEntry[] Entries = GattTable.Entries();

    private readonly Action<byte[]>?[] _receivers = new Action<byte[]>?[Entries.Length];
    private readonly TaskCompletionSource _closed = new();
    private int _fadingMs;

    public Task Closed => _closed.Task;

    public int? RssiDbm { get; private set; }

    public SimulatedRadio Host => host;

    /// <summary>Out of reach, but not yet timed out.</summary>
    public bool IsFading => _fadingMs > 0;

    public Action<byte[]>? ReceiverOf(Characteristic characteristic) => _receivers[(int)characteristic];

    /// <summary>Takes the signal of the last while, null when out of reach.</summary>
    public void UpdateSignal(int? rssiDbm, int elapsedMs)
    {
        RssiDbm = rssiDbm ?? RssiDbm;
        _fadingMs = rssiDbm is null ? _fadingMs + elapsedMs : 0;
        if (_fadingMs >= SupervisionTimeoutMs)
        {
            peripheral.Disconnect();
        }
    }

    public void AnnounceClosed() => _closed.TrySetResult();

    public Task PairAsync(CancellationToken cancellation) => Exchange(_ => peripheral.Bond(host), cancellation);

    public async Task<byte[]> ReadAsync(Guid characteristic, CancellationToken cancellation)
    {
        byte[] value = [];
        await Exchange(
            events => value = [.. events.OnRead(Find(characteristic, GattAccess.Read, AttErrors.ReadNotPermitted))],
            cancellation);
        return value;
    }

    public Task WriteAsync(Guid characteristic, byte[] value, CancellationToken cancellation) =>
        Exchange(events => Write(events, characteristic, value), cancellation);

    public Task SubscribeAsync(Guid characteristic, Action<byte[]> onNotification, CancellationToken cancellation) =>
        Exchange(events => Subscribe(events, characteristic, onNotification), cancellation);

    public ValueTask DisposeAsync()
    {
        lock (peripheral.Gate)
        {
            if (peripheral.Connection == this)
            {
                peripheral.Disconnect();
            }
        }

        AnnounceClosed();
        return ValueTask.CompletedTask;
    }

    private void Write(IPeripheralEvents events, Guid uuid, byte[] value)
    {
        var characteristic = Find(uuid, GattAccess.Write, AttErrors.WriteNotPermitted);
        if (value.Length > Gatt.MaxFrameSize)
        {
            throw new GattRefusedException(AttErrors.InvalidLength, $"A write holds at most {Gatt.MaxFrameSize} bytes.");
        }

        var result = events.OnWrite(characteristic, [.. value]);
        if (result != CommandResult.Accepted)
        {
            throw new GattRefusedException((byte)result, $"The wearable refused the write: {result}.");
        }
    }

    private void Subscribe(IPeripheralEvents events, Guid uuid, Action<byte[]> onNotification)
    {
        var characteristic = Find(uuid, GattAccess.Notify, AttErrors.RequestNotSupported);
        _receivers[(int)characteristic] = onNotification;
        events.OnSubscription(characteristic, true);
    }

    private Characteristic Find(Guid uuid, GattAccess access, byte refusal)
    {
        int index = Array.FindIndex(Entries, entry => entry.Uuid == uuid);
        if (index < 0)
        {
            throw GattRefusedException.NoSuchCharacteristic(uuid);
        }

        if (!Entries[index].Has(access))
        {
            throw new GattRefusedException(refusal, $"The wearable offers no {access} of {uuid}.");
        }

        if (Entries[index].Has(GattAccess.Encrypted) && !peripheral.IsBondedWith(host))
        {
            throw new GattRefusedException((byte)CommandResult.NotPaired, "The wearable needs to be paired first.");
        }

        return (Characteristic)index;
    }

    private Task Exchange(Action<IPeripheralEvents> request, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            return Task.FromCanceled(cancellation);
        }

        lock (peripheral.Gate)
        {
            // A request that gets no answer ends the link.
            if (peripheral.Connection == this && IsFading)
            {
                peripheral.Disconnect();
            }

            if (peripheral.Connection != this)
            {
                return Task.FromException(new LinkLostException($"The link to {peripheral.Name} has dropped."));
            }

            try
            {
                request(peripheral.Events!);
                return Task.CompletedTask;
            }
            catch (GattRefusedException refusal)
            {
                return Task.FromException(refusal);
            }
        }
    }
}
