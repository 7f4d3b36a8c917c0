using Aed.Firmware.Protocol;

namespace Aed.Link;

/// <summary>The services that a radio must find on a wearable.</summary>
internal static class WearableGatt
{
    /// <summary>The one that it advertises.</summary>
    public static Guid Service => Gatt.AltitudeService;

    /// <summary>The advertised one comes first.</summary>
    public static IReadOnlyList<Guid> Services { get; } = [Service, Gatt.DeviceInformationService];
}
