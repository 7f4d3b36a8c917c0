using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Emulation;

/// <summary>
/// A wearable's radio, with the real stack's limits: one host, no scanning while serving, 20 bytes a notification, and a short
/// queue. Everything but <see cref="Deliver"/> needs the <see cref="Gate"/> held.
/// </summary>
internal sealed class VirtualPeripheral : IPeripheral
{
    private readonly HashSet<SimulatedRadio> _bonds = [];
    private readonly Queue<(Action<byte[]> Receiver, byte[] Frame)> _outbox = new();
    private readonly Queue<SimulatedConnection> _closed = new();
    private int _notificationsThisStep;

    /// <summary>Held while the firmware runs.</summary>
    public Lock Gate { get; } = new();

    public string Name { get; private set; } = "";

    /// <summary>Null while the wearable is off.</summary>
    public IPeripheralEvents? Events { get; private set; }

    public SimulatedConnection? Connection { get; private set; }

    public bool IsScanning { get; private set; }

    public bool IsAdvertising => Events is not null && !IsScanning && Connection is null;

    public int ScanCount { get; private set; }

    /// <summary>The beacons reported in this scan. The stack reports each only once.</summary>
    public HashSet<object> HeardBeacons { get; } = [];

    /// <summary>More than these in one step of the loop are refused.</summary>
    public int NotificationsPerStep { get; set; } = 12;

    public void Start(string name, IPeripheralEvents events)
    {
        Name = name;
        Events = events;
    }

    public bool Notify(Characteristic characteristic, byte[] frame)
    {
        if (frame.Length > Gatt.MaxFrameSize)
        {
            throw new InvalidOperationException($"A notification of {characteristic} has {frame.Length} bytes.");
        }

        if (Connection?.ReceiverOf(characteristic) is not { } receiver || _notificationsThisStep++ >= NotificationsPerStep)
        {
            return false;
        }

        // On a fading link the stack takes the frame and loses it, as it does until the supervision time-out.
        if (!Connection.IsFading)
        {
            _outbox.Enqueue((receiver, frame.ToArray()));
        }

        return true;
    }

    public void StartScan()
    {
        if (Connection is not null || IsScanning)
        {
            throw new InvalidOperationException("The firmware began a scan while serving a host, or while scanning.");
        }

        IsScanning = true;
        ScanCount++;
        HeardBeacons.Clear();
    }

    public void StopScan() => IsScanning = false;

    public void BeginStep() => _notificationsThisStep = 0;

    public void Connect(SimulatedConnection connection)
    {
        Connection = connection;
        Events!.OnConnection(true);
    }

    public void Disconnect()
    {
        if (Connection is not null)
        {
            _closed.Enqueue(Connection);
            Connection = null;
            Events?.OnConnection(false);
        }
    }

    public void PowerOff()
    {
        Events = null;
        IsScanning = false;
        Disconnect();
    }

    public void Bond(SimulatedRadio host) => _bonds.Add(host);

    public bool IsBondedWith(SimulatedRadio host) => _bonds.Contains(host);

    /// <summary>Some board firmware keeps no bonds over a reboot.</summary>
    public void ForgetBonds() => _bonds.Clear();

    /// <summary>Hands over what was sent, and then any disconnection. Hosts' code runs here, so the gate must be free.</summary>
    public void Deliver()
    {
        while (true)
        {
            (Action<byte[]> Receiver, byte[] Frame) notification;
            SimulatedConnection? ended = null;
            lock (Gate)
            {
                if (!_outbox.TryDequeue(out notification) && !_closed.TryDequeue(out ended))
                {
                    return;
                }
            }

            notification.Receiver?.Invoke(notification.Frame);
            ended?.AnnounceClosed();
        }
    }
}
