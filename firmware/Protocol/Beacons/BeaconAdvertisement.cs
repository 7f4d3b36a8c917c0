using System;

namespace Aed.Firmware.Protocol;

/// <summary>Beacons to and from advertising data: a run of structures, each a length, a type and its data.</summary>
internal static class BeaconAdvertisement
{
    /// <summary>The floors that an Indoor Positioning beacon can name exactly.</summary>
    public const int LowestLevel = -19;

    public const int HighestLevel = 231;

    public const int IBeaconIdentitySize = 20;
    public const int EddystoneIdentitySize = 16;

    private const byte IndoorPositioningType = 0x25;
    private const int CoordinatesFlag = 1 << 0;
    private const int LocalCoordinatesFlag = 1 << 1;
    private const int PowerFlag = 1 << 2;
    private const int FloorFlag = 1 << 4;
    private const int GlobalCoordinatesSize = 8;
    private const int LocalCoordinatesSize = 4;
    private const int FloorOffset = 20;
    private const int GroundFloorZero = 253;
    private const int GroundFloorOne = 254;

    // Indoor Positioning gives the power at the antenna, and Eddystone what is received at 0 m.
    private const int AntennaTo1MDb = -BeaconFrame.UsualPowerAt1MDbm;
    private const int EddystoneTo1MDb = 41;

    // Each prefix starts at the type byte.
    private static readonly byte[] IBeaconPrefix = { 0xFF, 0x4C, 0x00, 0x02, 0x15 };
    private static readonly byte[] EddystonePrefix = { 0x16, 0xAA, 0xFE, 0x00 };
    private static readonly byte[] EddystoneServiceList = { 0x03, 0x03, 0xAA, 0xFE };

    /// <summary>The first beacon in the data, or null.</summary>
    public static BeaconFrame? Parse(byte[] data)
    {
        int offset = 0;
        while (offset < data.Length && data[offset] != 0 && offset + data[offset] < data.Length)
        {
            int start = offset + 1;
            int end = start + data[offset];
            BeaconFrame? beacon = ParseIndoorPositioning(data, start, end) ?? ParseIBeacon(data, start, end)
                ?? ParseEddystone(data, start, end);
            if (beacon != null)
            {
                return beacon;
            }

            offset = end;
        }

        return null;
    }

    /// <summary>The advertising data, without the Flags structure that the Bluetooth stack adds.</summary>
    public static byte[] Build(BeaconFrame beacon) => beacon.Format switch
    {
        BeaconFormat.IBeacon => BuildIBeacon(beacon),
        BeaconFormat.EddystoneUid => BuildEddystone(beacon),
        _ => BuildIndoorPositioning(beacon),
    };

    private static BeaconFrame? ParseIndoorPositioning(byte[] data, int start, int end)
    {
        if (data[start] != IndoorPositioningType)
        {
            return null;
        }

        int flags = start + 1 < end ? data[start + 1] : 0;
        int coordinatesSize = (flags & (CoordinatesFlag | LocalCoordinatesFlag)) switch
        {
            CoordinatesFlag => GlobalCoordinatesSize,
            CoordinatesFlag | LocalCoordinatesFlag => LocalCoordinatesSize,
            _ => 0,
        };
        int powerOffset = start + 2 + coordinatesSize;
        int floorOffset = powerOffset + ((flags & PowerFlag) == 0 ? 0 : 1);
        if (flags != 0 && floorOffset + ((flags & FloorFlag) == 0 ? 0 : 1) > end)
        {
            return null;
        }

        var beacon = new BeaconFrame { Format = BeaconFormat.IndoorPositioning };
        if (coordinatesSize == GlobalCoordinatesSize)
        {
            beacon.Latitude = Bytes.Read(data, start + 2, 4);
            beacon.Longitude = Bytes.Read(data, start + 6, 4);
        }

        if ((flags & PowerFlag) != 0)
        {
            beacon.PowerAt1MDbm = Bytes.ReadSigned(data, powerOffset, 1) - AntennaTo1MDb;
        }

        if ((flags & FloorFlag) != 0)
        {
            beacon.Level = ToLevel(data[floorOffset]);
        }

        return beacon;
    }

    private static int ToLevel(int code)
    {
        if (code == GroundFloorZero || code == GroundFloorOne)
        {
            return code - GroundFloorZero;
        }

        // The codes at either end mean "this floor or beyond", which is no anchor.
        int level = code - FloorOffset;
        return level >= LowestLevel && level <= HighestLevel ? level : BeaconFrame.NoLevel;
    }

    private static BeaconFrame? ParseIBeacon(byte[] data, int start, int end)
    {
        int identityOffset = start + IBeaconPrefix.Length;
        if (end != identityOffset + IBeaconIdentitySize + 1 || !StartsWith(data, start, IBeaconPrefix))
        {
            return null;
        }

        int power = Bytes.ReadSigned(data, end - 1, 1);
        return Identified(BeaconFormat.IBeacon, power, data, identityOffset, IBeaconIdentitySize);
    }

    private static BeaconFrame? ParseEddystone(byte[] data, int start, int end)
    {
        // Some beacons leave out the two reserved bytes at the end.
        int powerOffset = start + EddystonePrefix.Length;
        if (end < powerOffset + 1 + EddystoneIdentitySize || !StartsWith(data, start, EddystonePrefix))
        {
            return null;
        }

        int power = Bytes.ReadSigned(data, powerOffset, 1) - EddystoneTo1MDb;
        return Identified(BeaconFormat.EddystoneUid, power, data, powerOffset + 1, EddystoneIdentitySize);
    }

    private static BeaconFrame Identified(BeaconFormat format, int powerAt1MDbm, byte[] data, int offset, int size)
    {
        var beacon = new BeaconFrame { Format = format, PowerAt1MDbm = powerAt1MDbm, Identity = new byte[size] };
        Array.Copy(data, offset, beacon.Identity, 0, size);
        return beacon;
    }

    private static bool StartsWith(byte[] data, int offset, byte[] prefix)
    {
        for (int i = 0; i < prefix.Length; i++)
        {
            if (data[offset + i] != prefix[i])
            {
                return false;
            }
        }

        return true;
    }

    private static byte[] BuildIndoorPositioning(BeaconFrame beacon)
    {
        bool hasPosition = beacon.Latitude != BeaconFrame.NoCoordinate && beacon.Longitude != BeaconFrame.NoCoordinate;

        // Length, type and flags; then any position; then power and floor.
        var data = new byte[3 + (hasPosition ? GlobalCoordinatesSize : 0) + 2];
        data[0] = (byte)(data.Length - 1);
        data[1] = IndoorPositioningType;
        data[2] = (byte)(PowerFlag | FloorFlag | (hasPosition ? CoordinatesFlag : 0));
        if (hasPosition)
        {
            Bytes.Write(data, 3, 4, beacon.Latitude);
            Bytes.Write(data, 7, 4, beacon.Longitude);
        }

        bool hasLevel = beacon.Level >= LowestLevel && beacon.Level <= HighestLevel;
        data[data.Length - 2] = (byte)(beacon.PowerAt1MDbm + AntennaTo1MDb);
        data[data.Length - 1] = hasLevel ? (byte)(beacon.Level + FloorOffset) : byte.MaxValue;
        return data;
    }

    private static byte[] BuildIBeacon(BeaconFrame beacon)
    {
        var data = new byte[1 + IBeaconPrefix.Length + IBeaconIdentitySize + 1];
        data[0] = (byte)(data.Length - 1);
        Array.Copy(IBeaconPrefix, 0, data, 1, IBeaconPrefix.Length);
        Array.Copy(beacon.Identity, 0, data, 1 + IBeaconPrefix.Length, IBeaconIdentitySize);
        data[data.Length - 1] = (byte)beacon.PowerAt1MDbm;
        return data;
    }

    private static byte[] BuildEddystone(BeaconFrame beacon)
    {
        const int ReservedSize = 2;
        int lengthOffset = EddystoneServiceList.Length;
        int powerOffset = lengthOffset + 1 + EddystonePrefix.Length;
        var data = new byte[powerOffset + 1 + EddystoneIdentitySize + ReservedSize];
        Array.Copy(EddystoneServiceList, 0, data, 0, lengthOffset);
        data[lengthOffset] = (byte)(data.Length - lengthOffset - 1);
        Array.Copy(EddystonePrefix, 0, data, lengthOffset + 1, EddystonePrefix.Length);
        data[powerOffset] = (byte)(beacon.PowerAt1MDbm + EddystoneTo1MDb);
        Array.Copy(beacon.Identity, 0, data, powerOffset + 1, EddystoneIdentitySize);
        return data;
    }
}
