namespace Aed.Firmware.Protocol;

/// <summary>One stride of the leg that wears the device. Strides are not kept in the history.</summary>
internal sealed class StrideFrame
{
    public const int Size = 14;

    public int Boot;

    /// <summary>Counts from the boot, so a jump shows that strides were missed.</summary>
    public uint Number;

    /// <summary>Tenths of a second since the boot.</summary>
    public uint UptimeDs;

    public int LengthMm;

    /// <summary>Milliradians, anticlockwise seen from above.</summary>
    public int TurnMrad;

    /// <summary>Null when the frame is too short.</summary>
    public static StrideFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new StrideFrame
        {
            Boot = Bytes.Read(frame, 0, 2),
            Number = (uint)Bytes.Read(frame, 2, 4),
            UptimeDs = (uint)Bytes.Read(frame, 6, 4),
            LengthMm = Bytes.Read(frame, 10, 2),
            TurnMrad = Bytes.ReadSigned(frame, 12, 2),
        };
    }

    public void Encode(byte[] frame)
    {
        Bytes.Write(frame, 0, 2, Boot);
        Bytes.Write(frame, 2, 4, (int)Number);
        Bytes.Write(frame, 6, 4, (int)UptimeDs);
        Bytes.Write(frame, 10, 2, LengthMm);
        Bytes.Write(frame, 12, 2, TurnMrad);
    }
}
