using Aed.Bluetooth.BlueZ;
using Aed.Link;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth;

/// <param name="Adapter">A BlueZ adapter such as hci1. Null takes the first that is switched on.</param>
/// <param name="BusAddress">The D-Bus on which BlueZ is found. Null takes the system bus.</param>
internal sealed record RadioChoice(string? Adapter = null, string? BusAddress = null);

/// <summary>Opens this computer's own Bluetooth.</summary>
internal static class Radios
{
    public static bool HasNativeSupport => OperatingSystem.IsLinux() || WindowsPlugIn.IsSupported;

    /// <exception cref="RadioUnavailableException">The message says what to do.</exception>
    public static async Task<IRadio> OpenAsync(RadioChoice choice, CancellationToken cancellation)
    {
        if (choice.BusAddress is not null || OperatingSystem.IsLinux())
        {
            return await BlueZRadio.OpenAsync(choice.BusAddress ?? DBusAddress.System!, choice.Adapter, cancellation);
        }

        if (!WindowsPlugIn.IsSupported)
        {
            throw new RadioUnavailableException(
                "aed drives Bluetooth itself only on Linux, and on Windows 10 version 2004 or later. "
                + "Here, run 'aed console' and add wearables from its page in Chrome or Edge.");
        }

        return choice.Adapter is null
            ? await WindowsPlugIn.Load(WindowsPlugIn.InstalledFolder).OpenAsync(cancellation)
            : throw new RadioUnavailableException("Windows uses one Bluetooth adapter at a time, so leave out --adapter.");
    }
}
