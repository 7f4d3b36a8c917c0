namespace Aed.Firmware.Protocol;

/// <summary>What a host must know to sign a command. None of it is secret.</summary>
internal sealed class AccessFrame
{
    public const int Size = 17;

    /// <summary>The wearable holds a <see cref="CommandKey"/>, which the next two fields describe.</summary>
    public bool IsEnrolled;

    public int KeySalt;
    public int KeyCheck;

    /// <summary>What the next command must be signed with. Random at each connection; each accepted command adds one.</summary>
    public long Token;

    /// <summary>Null when the frame is too short.</summary>
    public static AccessFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new AccessFrame
        {
            IsEnrolled = (frame[0] & 1) != 0,
            KeySalt = Bytes.Read(frame, 1, 4),
            KeyCheck = Bytes.Read(frame, 5, 4),
            Token = Bytes.ReadLong(frame, 9, 8),
        };
    }

    public void Encode(byte[] frame)
    {
        frame[0] = (byte)(IsEnrolled ? 1 : 0);
        Bytes.Write(frame, 1, 4, KeySalt);
        Bytes.Write(frame, 5, 4, KeyCheck);
        Bytes.WriteLong(frame, 9, Token);
    }
}
