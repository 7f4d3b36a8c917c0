namespace Aed.Firmware.Protocol;

/// <summary>Little-endian integers, and the checksum of the protocol and the flash records.</summary>
internal static class Bytes
{
    private const uint CrcPolynomial = 0xEDB88320;

    // Four bits at a time: bit by bit, checking a large site would stall the loop until the IMU's FIFO overflowed.
    private static readonly uint[] CrcOfNibble = MakeCrcTable();

    /// <summary>Writes the low bytes, so a counter wraps.</summary>
    public static void Write(byte[] buffer, int offset, int size, int value)
    {
        for (int end = offset + size; offset < end; offset++)
        {
            buffer[offset] = (byte)value;
            value >>= 8;
        }
    }

    /// <summary>Unsigned, except that four bytes fill the sign bit too.</summary>
    public static int Read(byte[] buffer, int offset, int size)
    {
        int value = 0;
        for (int i = offset + size - 1; i >= offset; i--)
        {
            value = (value << 8) | buffer[i];
        }

        return value;
    }

    public static int ReadSigned(byte[] buffer, int offset, int size)
    {
        int unusedBits = 32 - (8 * size);
        return (Read(buffer, offset, size) << unusedBits) >> unusedBits;
    }

    public static void WriteLong(byte[] buffer, int offset, long value)
    {
        Write(buffer, offset, 4, (int)value);
        Write(buffer, offset + 4, 4, (int)(value >> 32));
    }

    /// <summary>Up to eight bytes.</summary>
    public static long ReadLong(byte[] buffer, int offset, int size)
    {
        long value = 0;
        for (int i = offset + size - 1; i >= offset; i--)
        {
            value = (value << 8) | buffer[i];
        }

        return value;
    }

    /// <summary>The whole number nearest to the value, held within the limits. Not-a-number gives the upper limit.</summary>
    public static int Round(float value, int lowest, int highest)
    {
        if (value > lowest && value < highest)
        {
            return (int)(value < 0 ? value - 0.5f : value + 0.5f);
        }

        return value <= lowest ? lowest : highest;
    }

    /// <summary>The full count, nearest to a known one, whose low bits were sent.</summary>
    public static long Unwrap(int lowBits, int bitCount, long near)
    {
        long period = 1L << bitCount;
        long ahead = (lowBits - near) & (period - 1);
        long count = ahead < period / 2 ? near + ahead : near + ahead - period;
        return count < 0 ? count + period : count;
    }

    /// <summary>CRC-32 as in zlib.</summary>
    public static int Crc32(byte[] buffer, int offset, int count)
    {
        uint crc = uint.MaxValue;
        for (int i = offset; i < offset + count; i++)
        {
            crc ^= buffer[i];
            crc = (crc >> 4) ^ CrcOfNibble[(int)(crc & 0xF)];
            crc = (crc >> 4) ^ CrcOfNibble[(int)(crc & 0xF)];
        }

        return (int)~crc;
    }

    private static uint[] MakeCrcTable()
    {
        var table = new uint[16];
        for (int nibble = 0; nibble < table.Length; nibble++)
        {
            uint crc = (uint)nibble;
            for (int bit = 0; bit < 4; bit++)
            {
                crc = (crc & 1) == 0 ? crc >> 1 : (crc >> 1) ^ CrcPolynomial;
            }

            table[nibble] = crc;
        }

        return table;
    }
}
