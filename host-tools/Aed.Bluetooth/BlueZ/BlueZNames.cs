namespace Aed.Bluetooth.BlueZ;

/// <summary>The D-Bus names of BlueZ's API.</summary>
internal static class BlueZNames
{
    public const string Service = "org.bluez";
    public const string ManagerPath = "/org/bluez";

    public const string Adapter = "org.bluez.Adapter1";
    public const string AdvertisingManager = "org.bluez.LEAdvertisingManager1";
    public const string AgentManager = "org.bluez.AgentManager1";
    public const string Characteristic = "org.bluez.GattCharacteristic1";
    public const string Device = "org.bluez.Device1";

    public const string Bus = "org.freedesktop.DBus";
    public const string ObjectManager = "org.freedesktop.DBus.ObjectManager";
}
