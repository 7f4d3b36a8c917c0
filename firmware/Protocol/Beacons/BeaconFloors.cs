using System;

namespace Aed.Firmware.Protocol;

/// <summary>
/// Which floor of a site a beacon stands for. Installed beacons are listed in the site's table. An emulated one needs no
/// entry: its identity spells out the site and the floor.
/// </summary>
internal static class BeaconFloors
{
    private const float MetresPerLatitudeUnit = 10001966f / 2147483648f;
    private const float RadiansPerLatitudeUnit = 1.5707963f / 2147483648f;

    // An iBeacon UUID is all of this and the site's id; an Eddystone namespace is the first six bytes and the id.
    private static readonly byte[] Mark = { 0xAE, 0xD0, 0xBE, 0xAC, 0x7C, 0x1E, 0x4B, 0x5A, 0x9F, 0x43, 0x6D, 0x2C };

    /// <summary>
    /// The beacon that a computer on this floor emulates. Indoor Positioning needs the site to have a position.
    /// </summary>
    public static BeaconFrame Emulate(SiteTable site, int level, BeaconFormat format)
    {
        if (format == BeaconFormat.IndoorPositioning)
        {
            return new BeaconFrame { Format = format, Level = level, Latitude = site.Latitude, Longitude = site.Longitude };
        }

        int markSize = MarkSize(format);
        var identity = new byte[
            format == BeaconFormat.IBeacon ? BeaconAdvertisement.IBeaconIdentitySize : BeaconAdvertisement.EddystoneIdentitySize];
        Array.Copy(Mark, 0, identity, 0, markSize);
        Bytes.Write(identity, markSize, 4, site.Id);
        identity[markSize + 4] = (byte)(level >> 8);
        identity[markSize + 5] = (byte)level;
        return new BeaconFrame { Format = format, Identity = identity };
    }

    /// <summary>
    /// The floor, or <see cref="BeaconFrame.NoLevel"/> for a beacon that cannot be shown to belong to this site.
    /// </summary>
    public static int LevelOf(SiteTable site, BeaconFrame beacon)
    {
        int level;
        if (beacon.Format == BeaconFormat.IndoorPositioning)
        {
            level = IsWithin(site, beacon) ? beacon.Level : BeaconFrame.NoLevel;
        }
        else
        {
            level = ListedLevel(site, beacon.Key);
            level = level == BeaconFrame.NoLevel ? EmulatedLevel(site, beacon) : level;
        }

        return site.HasLevel(level) ? level : BeaconFrame.NoLevel;
    }

    private static int MarkSize(BeaconFormat format) => format == BeaconFormat.IBeacon ? Mark.Length : 6;

    private static int ListedLevel(SiteTable site, int key)
    {
        for (int i = 0; i < site.BeaconKeys.Length; i++)
        {
            if (site.BeaconKeys[i] == key)
            {
                return site.BeaconLevels[i];
            }
        }

        return BeaconFrame.NoLevel;
    }

    private static int EmulatedLevel(SiteTable site, BeaconFrame beacon)
    {
        byte[] identity = beacon.Identity;
        int markSize = MarkSize(beacon.Format);
        bool isOurs = Bytes.Read(identity, markSize, 4) == site.Id;
        for (int i = 0; i < markSize; i++)
        {
            isOurs &= identity[i] == Mark[i];
        }

        return isOurs ? (short)((identity[markSize + 4] << 8) | identity[markSize + 5]) : BeaconFrame.NoLevel;
    }

    private static bool IsWithin(SiteTable site, BeaconFrame beacon)
    {
        if (site.Latitude == BeaconFrame.NoCoordinate || site.Longitude == BeaconFrame.NoCoordinate
            || beacon.Latitude == BeaconFrame.NoCoordinate || beacon.Longitude == BeaconFrame.NoCoordinate)
        {
            return false;
        }

        // The device has no cosine; this series is within 0.001 of it up to the poles.
        float latitudeRad = site.Latitude * RadiansPerLatitudeUnit;
        float square = latitudeRad * latitudeRad;
        float cosine = 1 - (square / 2 * (1 - (square / 12 * (1 - (square / 30)))));

        // The longitudes' difference overflows just as the globe wraps.
        float northM = ((long)beacon.Latitude - site.Latitude) * MetresPerLatitudeUnit;
        float eastM = (beacon.Longitude - site.Longitude) * 2f * MetresPerLatitudeUnit * cosine;
        return (northM * northM) + (eastM * eastM) <= (float)site.RadiusM * site.RadiusM;
    }
}
