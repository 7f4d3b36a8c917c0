namespace Aed.Link;

/// <summary>Error codes of Bluetooth's Attribute Protocol.</summary>
internal static class AttErrors
{
    public const byte ReadNotPermitted = 0x02;
    public const byte WriteNotPermitted = 0x03;
    public const byte InsufficientAuthentication = 0x05;
    public const byte RequestNotSupported = 0x06;
    public const byte InsufficientAuthorization = 0x08;
    public const byte AttributeNotFound = 0x0A;
    public const byte InvalidLength = 0x0D;
    public const byte Unlikely = 0x0E;
    public const byte InsufficientEncryption = 0x0F;

    public static bool AsksForPairing(byte error) => error is InsufficientAuthentication or InsufficientEncryption;
}
