using Aed.Link;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;

namespace Aed.Bluetooth.Windows;

/// <summary>Turns WinRT's statuses into the link's exceptions, and into advice.</summary>
internal static class WindowsProblems
{
    public static RadioUnavailableException For(BluetoothError error, Exception? cause = null) => new(
        error switch
        {
            BluetoothError.RadioNotAvailable => "Bluetooth is switched off. Switch it on under Settings > Bluetooth & devices.",
            BluetoothError.NotSupported or BluetoothError.TransportNotSupported =>
                "No Bluetooth adapter that can do this was found. Plug in a Bluetooth 4.0 or later adapter.",
            BluetoothError.DisabledByUser or BluetoothError.ConsentRequired =>
                "Windows does not let aed use Bluetooth. Allow it under Settings > Privacy & security > Other devices.",
            BluetoothError.DisabledByPolicy => "A policy on this computer forbids Bluetooth. Ask its administrator to allow it.",
            BluetoothError.ResourceInUse => "The Bluetooth adapter is busy. Close other programs that use it.",
            _ => $"Bluetooth stopped ({error}). Switch it off and on under Settings > Bluetooth & devices.",
        },
        cause);

    public static void ThrowIfFailed(GattCommunicationStatus status, byte? attError)
    {
        switch (status)
        {
            case GattCommunicationStatus.Success:
                return;
            case GattCommunicationStatus.ProtocolError:
                throw new GattRefusedException(
                    attError ?? AttErrors.Unlikely, $"The wearable answered with ATT error 0x{attError:x2}.");
            case GattCommunicationStatus.AccessDenied:
                throw new GattRefusedException(AttErrors.InsufficientAuthorization, "Another program is using the wearable.");
            default:
                throw new LinkLostException("The wearable is out of reach.");
        }
    }
}
