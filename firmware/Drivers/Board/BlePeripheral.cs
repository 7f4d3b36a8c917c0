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
    private GattLocalCharacteristic[] characteristics = null!;
    private GattServiceProvider advertised = null!;
    private BluetoothLEAdvertisementWatcher watcher = null!;
    private IPeripheralEvents events = null!;
    private bool isScanning;

    public void Start(string name, IPeripheralEvents events)
    {
        this.events = events;
        BluetoothLEServer server = BluetoothLEServer.Instance;
        server.DeviceName = name;
        server.Pairing.AllowBonding = true;
        server.Pairing.ProtectionLevel = DevicePairingProtectionLevel.Encryption;
        server.Session.SessionStatusChanged += OnSessionStatusChanged;

        GattEntry[] entries = GattTable.Entries();
        characteristics = new GattLocalCharacteristic[entries.Length];
        GattServiceProvider provider = advertised = GattServiceProvider.Create(entries[0].Service).ServiceProvider;
        for (int i = 0; i < entries.Length; i++)
        {
            if (i > 0 && !entries[i].Service.Equals(entries[i - 1].Service))
            {
                provider = GattServiceProvider.Create(entries[i].Service).ServiceProvider;
            }

            characteristics[i] = Serve(provider.Service, entries[i], (Characteristic)i);
        }

        watcher = new BluetoothLEAdvertisementWatcher { ScanningMode = BluetoothLEScanningMode.Passive };
        watcher.Received += OnReceived;
        advertised.StartAdvertising();
    }

    public bool Notify(Characteristic characteristic, byte[] frame)
    {
        GattClientNotificationResult[] results = characteristics[(int)characteristic].NotifyValue(new Buffer(frame));
        return results.Length > 0 && results[0] != null && results[0].Status == GattCommunicationStatus.Success;
    }

    public void StartScan()
    {
        isScanning = true;
        advertised.StopAdvertising();
        watcher.Start();
    }

    public void StopScan()
    {
        watcher.Stop();
        isScanning = false;
        advertised.StartAdvertising();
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
            events.OnConnection(change.Status == GattSessionStatus.Active && !isScanning);
        }
    }

    private void OnSubscription(Characteristic characteristic, bool isSubscribed)
    {
        lock (gate)
        {
            events.OnSubscription(characteristic, isSubscribed);
        }
    }

    private void OnRead(Characteristic characteristic, GattReadRequest request)
    {
        lock (gate)
        {
            request.RespondWithValue(new Buffer(events.OnRead(characteristic)));
        }
    }

    private void OnWrite(Characteristic characteristic, GattWriteRequest request)
    {
        lock (gate)
        {
            CommandResult result = events.OnWrite(characteristic, ToBytes(request.Value));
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
                events.OnAdvertisement(structure, received.RawSignalStrengthInDBm);
            }
        }
    }
}
