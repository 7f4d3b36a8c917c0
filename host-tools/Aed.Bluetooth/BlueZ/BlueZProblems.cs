using System.Globalization;
using Aed.Link;
using Tmds.DBus.Protocol;

namespace Aed.Bluetooth.BlueZ;

/// <summary>Turns BlueZ's errors into the link's exceptions, and into advice.</summary>
internal static class BlueZProblems
{
    private const string AttErrorPrefix = "Operation failed with ATT error: 0x";
    private const string AccessDenied = "org.freedesktop.DBus.Error.AccessDenied";

    public static bool Is(this Exception problem, string blueZError) =>
        problem is DBusErrorReplyException reply && reply.ErrorName == $"org.bluez.Error.{blueZError}";

    public static RadioUnavailableException NoAdapter(string? wanted, IEnumerable<string> present) => new(
        present.Any()
            ? $"There is no Bluetooth adapter named {wanted}. This computer has: {string.Join(", ", present)}."
            : "No Bluetooth adapter was found. Plug in one for Bluetooth 4.0 or later, and look for it in 'bluetoothctl list'.");

    public static RadioUnavailableException SwitchedOff(Exception? cause = null) =>
        new("Bluetooth is switched off. Run 'rfkill unblock bluetooth', then 'bluetoothctl power on'.", cause);

    public static RadioUnavailableException ForAdapter(DBusExceptionBase problem) => problem switch
    {
        DBusErrorReplyException { ErrorName: AccessDenied or "org.bluez.Error.NotAuthorized" } => new(
            "This user may not use Bluetooth. Run 'sudo usermod -aG bluetooth $USER', then log in again.", problem),
        DBusErrorReplyException { ErrorName: "org.bluez.Error.NotReady" } => SwitchedOff(problem),
        DBusErrorReplyException reply when reply.ErrorName.StartsWith("org.bluez.", StringComparison.Ordinal) => new(
            $"The Bluetooth adapter refused: {reply.ErrorMessage}. 'journalctl -u bluetooth' may say why.", problem),
        DBusErrorReplyException => new(
            "BlueZ is not running. Install it ('sudo apt install bluez') and start it ('sudo systemctl start bluetooth').",
            problem),
        _ => new(
            "Cannot reach BlueZ, because the D-Bus system bus does not answer. Start the dbus and bluetooth services; "
            + "in a container, mount /run/dbus from the host.",
            problem),
    };

    /// <summary>BlueZ spells some ATT errors as words, and passes the others on in hexadecimal.</summary>
    public static Exception ForLink(DBusExceptionBase problem)
    {
        if (problem is not DBusErrorReplyException reply)
        {
            return new LinkLostException("The connection to BlueZ was lost.", problem);
        }

        byte? attError = reply.ErrorMessage switch
        {
            "Read not permitted" => AttErrors.ReadNotPermitted,
            "Write not permitted" => AttErrors.WriteNotPermitted,
            "Not paired" => AttErrors.InsufficientAuthentication,
            "Invalid Length" => AttErrors.InvalidLength,
            _ when reply.Is("NotSupported") => AttErrors.RequestNotSupported,
            _ when reply.Is("NotAuthorized") => AttErrors.InsufficientAuthorization,
            _ when reply.Is("AuthenticationFailed") || reply.Is("AuthenticationRejected") => AttErrors.InsufficientAuthentication,
            _ => ParseAttError(reply.ErrorMessage),
        };
        return attError is { } code
            ? new GattRefusedException(code, reply.ErrorMessage)
            : new LinkLostException(reply.ErrorMessage, reply);
    }

    private static byte? ParseAttError(string message) =>
        message.StartsWith(AttErrorPrefix, StringComparison.Ordinal)
        && byte.TryParse(
            message.AsSpan(AttErrorPrefix.Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out byte code)
            ? code
            : null;
}
