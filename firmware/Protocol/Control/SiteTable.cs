using System;

namespace Aed.Firmware.Protocol;

/// <summary>What a wearable knows of a building: its identity, position, address, floors and beacons.</summary>
internal sealed class SiteTable
{
    public const int MaxFloors = 128;
    public const int MaxBeacons = 64;
    public const int MaxAddressSize = 96;
    public const int MaxLevel = sbyte.MaxValue;
    public const int MaxSize = HeaderSize + (MaxFloors * FloorSize) + (MaxBeacons * BeaconSize) + MaxAddressSize;
    public const byte UnknownLandings = byte.MaxValue;

    private const int Version = 1;
    private const int HeaderSize = 18;
    private const int FloorSize = 5;
    private const int BeaconSize = 5;

    /// <summary>
    /// Tells buildings apart, in commands and in <see cref="BeaconFloors"/>. Editing a site must not change it.
    /// </summary>
    public int Id;

    /// <summary>In the units of <see cref="BeaconFrame.ToLatitude"/>.</summary>
    public int Latitude = BeaconFrame.NoCoordinate;

    public int Longitude = BeaconFrame.NoCoordinate;

    /// <summary>An Indoor Positioning beacon belongs to the site when its position is within this distance.</summary>
    public int RadiusM;

    /// <summary>Lowest first, from -127 to 127.</summary>
    public sbyte[] Levels = new sbyte[0];

    /// <summary>Rising, on any one datum.</summary>
    public int[] HeightsCm = new int[0];

    /// <summary>On the stairs from each floor to the next one up.</summary>
    public byte[] Landings = new byte[0];

    /// <summary>The <see cref="BeaconFrame.Key"/> of each installed iBeacon or Eddystone beacon.</summary>
    public int[] BeaconKeys = new int[0];

    public sbyte[] BeaconLevels = new sbyte[0];

    /// <summary>UTF-8.</summary>
    public byte[] Address = new byte[0];

    /// <summary>Null for another version, a wrong length, floors out of order, or a beacon on no floor.</summary>
    public static SiteTable? Decode(byte[] table)
    {
        if (table.Length < HeaderSize || table[0] != Version)
        {
            return null;
        }

        int floors = table[1];
        int beacons = table[2];
        int addressSize = table[3];
        if (table.Length != SizeOf(floors, beacons, addressSize))
        {
            return null;
        }

        var site = new SiteTable
        {
            Id = Bytes.Read(table, 4, 4),
            Latitude = Bytes.Read(table, 8, 4),
            Longitude = Bytes.Read(table, 12, 4),
            RadiusM = Bytes.Read(table, 16, 2),
            Levels = new sbyte[floors],
            HeightsCm = new int[floors],
            Landings = new byte[floors],
            BeaconKeys = new int[beacons],
            BeaconLevels = new sbyte[beacons],
            Address = new byte[addressSize],
        };
        int offset = HeaderSize;
        for (int i = 0; i < floors; i++, offset += FloorSize)
        {
            site.Levels[i] = (sbyte)table[offset];
            site.HeightsCm[i] = Bytes.ReadSigned(table, offset + 1, 3);
            site.Landings[i] = table[offset + 4];
        }

        for (int i = 0; i < beacons; i++, offset += BeaconSize)
        {
            site.BeaconKeys[i] = Bytes.Read(table, offset, 4);
            site.BeaconLevels[i] = (sbyte)table[offset + 4];
        }

        Array.Copy(table, offset, site.Address, 0, addressSize);
        return site.IsValid() ? site : null;
    }

    public bool HasLevel(int level)
    {
        for (int i = 0; i < Levels.Length; i++)
        {
            if (Levels[i] == level)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether one slab lies between the two, with the first underneath. A calf is a hand above the floor, so what it hears
    /// through a slab nearly always comes from there.
    /// </summary>
    public bool IsJustBelow(int level, int otherLevel)
    {
        for (int i = 1; i < Levels.Length; i++)
        {
            if (Levels[i - 1] == level)
            {
                return Levels[i] == otherLevel;
            }
        }

        return false;
    }

    /// <summary>Whether a wearable would accept it.</summary>
    public bool IsValid()
    {
        bool isValid = Levels.Length >= 1 && Levels.Length <= MaxFloors && Levels[0] >= -MaxLevel
            && BeaconKeys.Length <= MaxBeacons && Address.Length <= MaxAddressSize;
        for (int i = 1; i < Levels.Length; i++)
        {
            isValid &= Levels[i] > Levels[i - 1] && HeightsCm[i] > HeightsCm[i - 1];
        }

        for (int i = 0; i < BeaconLevels.Length; i++)
        {
            isValid &= HasLevel(BeaconLevels[i]);
        }

        return isValid;
    }

    public byte[] Encode()
    {
        var table = new byte[SizeOf(Levels.Length, BeaconKeys.Length, Address.Length)];
        table[0] = Version;
        table[1] = (byte)Levels.Length;
        table[2] = (byte)BeaconKeys.Length;
        table[3] = (byte)Address.Length;
        Bytes.Write(table, 4, 4, Id);
        Bytes.Write(table, 8, 4, Latitude);
        Bytes.Write(table, 12, 4, Longitude);
        Bytes.Write(table, 16, 2, RadiusM);
        int offset = HeaderSize;
        for (int i = 0; i < Levels.Length; i++, offset += FloorSize)
        {
            table[offset] = (byte)Levels[i];
            Bytes.Write(table, offset + 1, 3, HeightsCm[i]);
            table[offset + 4] = Landings[i];
        }

        for (int i = 0; i < BeaconKeys.Length; i++, offset += BeaconSize)
        {
            Bytes.Write(table, offset, 4, BeaconKeys[i]);
            table[offset + 4] = (byte)BeaconLevels[i];
        }

        Array.Copy(Address, 0, table, offset, Address.Length);
        return table;
    }

    private static int SizeOf(int floors, int beacons, int addressSize) =>
        HeaderSize + (floors * FloorSize) + (beacons * BeaconSize) + addressSize;
}
