using Aed.Firmware.Protocol;

namespace Aed.Firmware.Drivers;

/// <summary>The wearable's radio. It serves one host or it scans, never both.</summary>
internal interface IPeripheral
{
    /// <summary>Starts advertising and serving <see cref="GattTable"/>.</summary>
    void Start(string name, IPeripheralEvents events);

    /// <summary>Sends a copy of the frame. False when nobody is subscribed, or the stack's queue is full.</summary>
    bool Notify(Characteristic characteristic, byte[] frame);

    /// <summary>Stops serving, which drops any host, and listens for advertisements.</summary>
    void StartScan();

    /// <summary>Goes back to advertising and serving.</summary>
    void StopScan();
}

/// <summary>What the radio tells the firmware. Never called during a step of the device loop.</summary>
internal interface IPeripheralEvents
{
    /// <summary>A disconnection also ends every subscription.</summary>
    void OnConnection(bool isConnected);

    void OnSubscription(Characteristic characteristic, bool isSubscribed);

    byte[] OnRead(Characteristic characteristic);

    CommandResult OnWrite(Characteristic characteristic, byte[] value);

    void OnAdvertisement(byte[] advertisingData, int rssiDbm);
}
