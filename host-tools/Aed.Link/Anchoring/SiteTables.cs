using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Sites;

namespace Aed.Link.Anchoring;

/// <summary>Boils a site down to what a wearable holds: address, floor heights, landings and beacons.</summary>
internal static class SiteTables
{
    /// <summary>Assumed of a building that has a position but no radius.</summary>
    private const double UsualRadiusM = 100;

    /// <summary>The number by which wearables and beacons know the site.</summary>
    public static int IdOf(Site site)
    {
        byte[] id = Encoding.UTF8.GetBytes(site.Id);
        return Bytes.Crc32(id, 0, id.Length);
    }

    /// <exception cref="UserException">The site does not fit in a wearable.</exception>
    public static SiteTable From(Site site)
    {
        var beacons =
            site.Beacons.SelectMany(beacon => IdentitiesOf(beacon).Select(identity => (identity, beacon.Level))).ToList();
        Require(site, site.Floors.Count <= SiteTable.MaxFloors, $"at most {SiteTable.MaxFloors} floors");
        Require(
            site,
            site.Floors.All(floor => floor.Level is >= -SiteTable.MaxLevel and <= SiteTable.MaxLevel),
            $"levels within ±{SiteTable.MaxLevel}");
        Require(site, beacons.Count <= SiteTable.MaxBeacons, $"at most {SiteTable.MaxBeacons} beacon identities");

        var table = new SiteTable
        {
            Id = IdOf(site),
            Levels = [.. site.Floors.Select(floor => (sbyte)floor.Level)],
            HeightsCm = [.. site.Floors.Select(floor => (int)Math.Round(floor.HeightM * 100))],
            Landings = [.. site.Floors.Select(floor => byte.CreateSaturating(floor.Landings ?? SiteTable.UnknownLandings))],
            BeaconKeys = [.. beacons.Select(beacon => new BeaconFrame { Identity = beacon.identity }.Key)],
            BeaconLevels = [.. beacons.Select(beacon => (sbyte)beacon.Level)],
            Address = Shorten(site.Address?.ToString() ?? ""),
        };
        if (site.Position is { } position)
        {
            table.Latitude = BeaconFrame.ToLatitude(position.LatitudeDeg);
            table.Longitude = BeaconFrame.ToLongitude(position.LongitudeDeg);
            table.RadiusM = ushort.CreateSaturating(Math.Ceiling(site.RadiusM ?? UsualRadiusM));
        }

        Require(site, table.IsValid(), "floors that rise with their levels, and beacons that stand on them");
        return table;
    }

    /// <exception cref="UserException">The message lists the levels that there are.</exception>
    public static void RequireFloor(Site site, int level)
    {
        if (site.FindFloor(level) is null)
        {
            string levels = string.Join(", ", site.Floors.Select(floor => floor.Level));
            throw new UserException($"{site.Name} has no floor {level}. Its levels are {levels}.");
        }
    }

    private static void Require(Site site, bool isMet, string need)
    {
        if (!isMet)
        {
            throw new UserException($"The site {site.Name} does not fit in a wearable, which needs {need}.");
        }
    }

    private static IEnumerable<byte[]> IdentitiesOf(SiteBeacon beacon)
    {
        if (beacon.IBeacon is { } iBeacon)
        {
            byte[] majorAndMinor = new byte[sizeof(int)];
            BinaryPrimitives.WriteInt32BigEndian(majorAndMinor, (iBeacon.Major << 16) | iBeacon.Minor);
            yield return [.. iBeacon.Uuid.ToByteArray(bigEndian: true), .. majorAndMinor];
        }

        if (beacon.Eddystone is { } eddystone)
        {
            yield return Convert.FromHexString(eddystone.Namespace + eddystone.Instance);
        }
    }

    // Cuts between characters, never inside one.
    private static byte[] Shorten(string address)
    {
        byte[] bytes = new byte[SiteTable.MaxAddressSize];
        Utf8.FromUtf16(address, bytes, out _, out int length);
        return bytes[..length];
    }
}
