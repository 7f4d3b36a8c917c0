namespace Aed.Firmware.Protocol;

internal enum BeaconFormat : byte
{
    IndoorPositioning = 0,
    IBeacon = 1,
    EddystoneUid = 2,
}

/// <summary>What one location beacon says of itself.</summary>
internal sealed class BeaconFrame
{
    public const int NoCoordinate = int.MinValue;
    public const int NoLevel = int.MinValue;

    /// <summary>What a transmitter of 0 dBm gives at one metre, assumed of a beacon that does not say.</summary>
    public const int UsualPowerAt1MDbm = -59;

    private const double HalfRange = 2147483648.0;

    public BeaconFormat Format;

    /// <summary>As on the air. iBeacon: UUID, major, minor (20 bytes). Eddystone: namespace, instance (16). Else empty.</summary>
    public byte[] Identity = new byte[0];

    public int PowerAt1MDbm = UsualPowerAt1MDbm;

    /// <summary>Indoor Positioning only, as are the coordinates.</summary>
    public int Level = NoLevel;

    public int Latitude = NoCoordinate;
    public int Longitude = NoCoordinate;

    /// <summary>Stands for the identity in a <see cref="SiteTable"/>.</summary>
    public int Key => Bytes.Crc32(Identity, 0, Identity.Length);

    public static int ToLatitude(double degrees) => ToCoordinate(degrees / 90);

    public static int ToLongitude(double degrees) => ToCoordinate(degrees / 180);

    private static int ToCoordinate(double share)
    {
        double scaled = share * HalfRange;
        if (scaled >= int.MaxValue)
        {
            return int.MaxValue;
        }

        return scaled <= -int.MaxValue ? -int.MaxValue : (int)scaled;
    }
}
