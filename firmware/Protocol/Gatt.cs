using System;

namespace Aed.Firmware.Protocol;

/// <summary>The services and characteristics of a wearable. docs/protocol.md has the bytes.</summary>
internal static class Gatt
{
    /// <summary>Changes only when a frame changes its meaning. Reserved bits and bytes may gain one without that.</summary>
    public const int ProtocolVersion = 1;

    /// <summary>What fits one notification or write at Bluetooth's default MTU.</summary>
    public const int MaxFrameSize = 20;

    public const int SampleRateHz = 74;

    public const string NamePrefix = "AED-";

    // Properties, because the device needs each only once, and as fields they would stay on its heap.
    public static Guid AltitudeService => Own("0001");
    public static Guid Info => Own("0002");
    public static Guid Progress => Own("0003");
    public static Guid Readings => Own("0004");
    public static Guid Strides => Own("0005");
    public static Guid Raw => Own("0006");
    public static Guid Status => Own("0007");
    public static Guid Control => Own("0008");
    public static Guid SiteAddress => Own("0009");
    public static Guid History => Own("000a");

    /// <summary>Six bytes that name the wearable for good. A browser sees neither its address nor its serial number.</summary>
    public static Guid DeviceId => Own("000b");

    public static Guid Access => Own("000c");
    public static Guid Enrolment => Own("000d");

    public static Guid BatteryService => Standard("180f");
    public static Guid BatteryLevel => Standard("2a19");

    public static Guid EnvironmentalSensingService => Standard("181a");
    public static Guid Elevation => Standard("2a6c");
    public static Guid Pressure => Standard("2a6d");

    public static Guid DeviceInformationService => Standard("180a");
    public static Guid ModelNumber => Standard("2a24");
    public static Guid SerialNumber => Standard("2a25");
    public static Guid FirmwareRevision => Standard("2a26");
    public static Guid SoftwareRevision => Standard("2a28");
    public static Guid ManufacturerName => Standard("2a29");

    private static Guid Own(string number) => new Guid("aed0" + number + "-7c1e-4b5a-9f43-6d2c8e51b074");

    private static Guid Standard(string number) => new Guid("0000" + number + "-0000-1000-8000-00805f9b34fb");
}
