using System;

namespace Aed.Firmware.Protocol;

/// <summary>Indexes <see cref="GattTable.Entries"/>.</summary>
internal enum Characteristic
{
    Info,
    Progress,
    Readings,
    Strides,
    Raw,
    Status,
    Control,
    SiteAddress,
    History,
    DeviceId,
    Access,
    Enrolment,
    BatteryLevel,
    Elevation,
    Pressure,
    ModelNumber,
    SerialNumber,
    FirmwareRevision,
    SoftwareRevision,
    ManufacturerName,
}

[Flags]
internal enum GattAccess
{
    Read = 1 << 0,
    Notify = 1 << 1,
    Write = 1 << 2,

    /// <summary>Reading and writing need a paired, encrypted link.</summary>
    Encrypted = 1 << 3,
}

internal sealed class GattEntry(Guid service, Guid uuid, GattAccess access)
{
    public readonly Guid Service = service;
    public readonly Guid Uuid = uuid;

    public bool Has(GattAccess wanted) => (access & wanted) != 0;
}

/// <summary>What the wearable serves. The board's radio and the simulated one are both set up from this.</summary>
internal static class GattTable
{
    private const GattAccess Watchable = GattAccess.Read | GattAccess.Notify;

    /// <summary>In the order of <see cref="Characteristic"/>, which keeps each service together.</summary>
    public static GattEntry[] Entries() => new[]
    {
        new GattEntry(Gatt.AltitudeService, Gatt.Info, GattAccess.Read),
        new GattEntry(Gatt.AltitudeService, Gatt.Progress, Watchable),
        new GattEntry(Gatt.AltitudeService, Gatt.Readings, Watchable),
        new GattEntry(Gatt.AltitudeService, Gatt.Strides, GattAccess.Notify),
        new GattEntry(Gatt.AltitudeService, Gatt.Raw, GattAccess.Notify),
        new GattEntry(Gatt.AltitudeService, Gatt.Status, Watchable),
        new GattEntry(Gatt.AltitudeService, Gatt.Control, GattAccess.Write | GattAccess.Encrypted),
        new GattEntry(Gatt.AltitudeService, Gatt.SiteAddress, GattAccess.Read | GattAccess.Encrypted),
        new GattEntry(Gatt.AltitudeService, Gatt.History, GattAccess.Write),
        new GattEntry(Gatt.AltitudeService, Gatt.DeviceId, GattAccess.Read),
        new GattEntry(Gatt.AltitudeService, Gatt.Access, GattAccess.Read),
        new GattEntry(Gatt.AltitudeService, Gatt.Enrolment, GattAccess.Write | GattAccess.Encrypted),
        new GattEntry(Gatt.BatteryService, Gatt.BatteryLevel, Watchable),
        new GattEntry(Gatt.EnvironmentalSensingService, Gatt.Elevation, Watchable),
        new GattEntry(Gatt.EnvironmentalSensingService, Gatt.Pressure, Watchable),
        new GattEntry(Gatt.DeviceInformationService, Gatt.ModelNumber, GattAccess.Read),
        new GattEntry(Gatt.DeviceInformationService, Gatt.SerialNumber, GattAccess.Read),
        new GattEntry(Gatt.DeviceInformationService, Gatt.FirmwareRevision, GattAccess.Read),
        new GattEntry(Gatt.DeviceInformationService, Gatt.SoftwareRevision, GattAccess.Read),
        new GattEntry(Gatt.DeviceInformationService, Gatt.ManufacturerName, GattAccess.Read),
    };
}
