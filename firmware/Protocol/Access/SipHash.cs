namespace Aed.Firmware.Protocol;

/// <summary>
/// SipHash-2-4 (Aumasson and Bernstein, 2012), a keyed hash made for signing short messages. CoreLibrary has no cryptography.
/// </summary>
internal sealed class SipHash
{
    public const int KeySize = 16;

    private const int WordSize = 8;
    private const int RoundsPerWord = 2;
    private const int FinalRounds = 4;

    private ulong _v0 = 0x736F6D6570736575;
    private ulong _v1 = 0x646F72616E646F6D;
    private ulong _v2 = 0x6C7967656E657261;
    private ulong _v3 = 0x7465646279746573;

    private SipHash(ulong keyLow, ulong keyHigh)
    {
        _v0 ^= keyLow;
        _v1 ^= keyHigh;
        _v2 ^= keyLow;
        _v3 ^= keyHigh;
    }

    public static long Of(byte[] key, byte[] message)
    {
        var hash = new SipHash((ulong)Bytes.ReadLong(key, 0, WordSize), (ulong)Bytes.ReadLong(key, WordSize, WordSize));
        int offset = 0;
        for (; offset + WordSize <= message.Length; offset += WordSize)
        {
            hash.Absorb((ulong)Bytes.ReadLong(message, offset, WordSize));
        }

        hash.Absorb((ulong)(Bytes.ReadLong(message, offset, message.Length - offset) | ((long)message.Length << 56)));
        return hash.Finish();
    }

    private static ulong RotateLeft(ulong word, int bits) => (word << bits) | (word >> (64 - bits));

    private void Absorb(ulong word)
    {
        _v3 ^= word;
        Mix(RoundsPerWord);
        _v0 ^= word;
    }

    private long Finish()
    {
        _v2 ^= 0xFF;
        Mix(FinalRounds);
        return (long)(_v0 ^ _v1 ^ _v2 ^ _v3);
    }

    private void Mix(int rounds)
    {
        for (int round = 0; round < rounds; round++)
        {
            _v0 += _v1;
            _v2 += _v3;
            _v1 = RotateLeft(_v1, 13) ^ _v0;
            _v3 = RotateLeft(_v3, 16) ^ _v2;
            _v0 = RotateLeft(_v0, 32) + _v3;
            _v2 += _v1;
            _v1 = RotateLeft(_v1, 17) ^ _v2;
            _v3 = RotateLeft(_v3, 21) ^ _v0;
            _v2 = RotateLeft(_v2, 32);
        }
    }
}
