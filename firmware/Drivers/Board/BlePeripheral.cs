using System;
using Aed.Firmware.Protocol;
using nanoFramework.Device.Bluetooth;
using nanoFramework.Device.Bluetooth.Advertisement;
using nanoFramework.Device.Bluetooth.GenericAttributeProfile;
using Buffer = nanoFramework.Device.Bluetooth.Buffer;

namespace Aed.Firmware.Drivers;

/// <summary>The Bluetooth stack. Its events come on another thread, so each waits for the gate that the loop holds.</summary>
internal sealed class BlePeripheral(object gate) : IPeripheral
{
    private GattLocalCharacteristic[] _characteristics = null!;
    private GattServiceProvider _advertised = null!;
    private BluetoothLEAdvertisementWatcher _watcher = null!;
    private IPeripheralEvents _events = null!;
    private bool _isScanning;

    public void Start(string name, IPeripheralEvents events)
    {
        _events = events;
        BluetoothLEServer server = BluetoothLEServer.Instance;
        server.DeviceName = name;
        server.Pairing.AllowBonding = true;
        server.Pairing.ProtectionLevel = DevicePairingProtectionLevel.Encryption;
        server.Session.SessionStatusChanged += OnSessionStatusChanged;

        GattEntry[] entries = GattTable.Entries();
        _characteristics = new GattLocalCharacteristic[entries.Length];
        GattServiceProvider provider = _advertised = GattServiceProvider.Create(entries[0].Service).ServiceProvider;
        for (int i = 0; i < entries.Length; i++)
        {
            if (i > 0 && !entries[i].Service.Equals(entries[i - 1].Service))
            {
                provider = GattServiceProvider.Create(entries[i].Service).ServiceProvider;
            }

            _characteristics[i] = Serve(provider.Service, entries[i], (Characteristic)i);
        }

        _watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Passive };
        _watcher.Received += OnReceived;
        _advertised.StartAdvertising();
    }

    public bool Notify(Characteristic characteristic, byte[] frame)
    {
        GattClientNotificationResult[] results = _characteristics[(int)characteristic].NotifyValue(new Buffer(frame));
        return results.Length > 0 && results[0] != null && results[0].Status == GattCommunicationStatus.Success;
    }

    public void StartScan()
    {
        _isScanning = true;
        _advertised.StopAdvertising();
        _watcher.Start();
    }

    public void StopScan()
    {
        _watcher.Stop();
        _isScanning = false;
        _advertised.StartAdvertising();
    }

    private static byte[] ToBytes(Buffer buffer)
    {
        var bytes = new byte[buffer.Length];
        if (bytes.Length > 0)
        {
            DataReader.FromBuffer(buffer).ReadBytes(bytes);
        }

        return bytes;
    }

    private GattLocalCharacteristic Serve(GattLocalService service, GattEntry entry, Characteristic characteristic)
    {
        var protection = entry.Has(GattAccess.Encrypted) ? GattProtectionLevel.EncryptionRequired : GattProtectionLevel.Plain;
        var parameters = new GattLocalCharacteristicParameters
        {
            CharacteristicProperties = (entry.Has(GattAccess.Read) ? GattCharacteristicProperties.Read : 0)
                | (entry.Has(GattAccess.Notify) ? GattCharacteristicProperties.Notify : 0)
                | (entry.Has(GattAccess.Write) ? GattCharacteristicProperties.Write : 0),
            ReadProtectionLevel = protection,
            WriteProtectionLevel = protection,
        };
        GattLocalCharacteristic served = service.CreateCharacteristic(entry.Uuid, parameters).Characteristic;
        served.ReadRequested += (_, read) => OnRead(characteristic, read.GetRequest());
        served.WriteRequested += (_, write) => OnWrite(characteristic, write.GetRequest());
        served.SubscribedClientsChanged += (sender, _) => OnSubscription(characteristic, sender.SubscribedClients.Length > 0);
        return served;
    }

    private void OnSessionStatusChanged(object sender, GattSessionStatusChangedEventArgs change)
    {
        lock (gate)
        {
            // A host that connected just as a scan began has been dropped with the stack.
            _events.OnConnection(change.Status == GattSessionStatus.Active && !_isScanning);
        }
    }

    private void OnSubscription(Characteristic characteristic, bool isSubscribed)
    {
        lock (gate)
        {
            _events.OnSubscription(characteristic, isSubscribed);
        }
    }

    private void OnRead(Characteristic characteristic, GattReadRequest request)
    {
        lock (gate)
        {
            request.RespondWithValue(new Buffer(_events.OnRead(characteristic)));
        }
    }

    private void OnWrite(Characteristic characteristic, GattWriteRequest request)
    {
        lock (gate)
        {
            CommandResult result = _events.OnWrite(characteristic, ToBytes(request.Value));
            if (result == CommandResult.Accepted)
            {
                request.Respond();
            }
            else
            {
                request.RespondWithProtocolError((byte)result);
            }
        }
    }

    // The library has split the advertisement up. Each beacon format is one structure, so each is put back together alone.
    private void OnReceived(BluetoothLEAdvertisementWatcher sender, BluetoothLEAdvertisementReceivedEventArgs received)
    {
        foreach (BluetoothLEAdvertisementDataSection section in received.Advertisement.DataSections)
        {
            byte[] data = ToBytes(section.Data);
            var structure = new byte[data.Length + 2];
            structure[0] = (byte)(data.Length + 1);
            structure[1] = section.DataType;
            Array.Copy(data, 0, structure, 2, data.Length);
            lock (gate)
            {
                _events.OnAdvertisement(structure, received.RawSignalStrengthInDBm);
            }
        }
    }
}
