namespace Aed.Firmware.Protocol;

/// <summary>
/// The wearable's counters in full, which take 13 years to wrap. A host reads it on connecting, and it is notified when a
/// history request has been served.
/// </summary>
internal sealed class ProgressFrame
{
    public const int Size = 18;

    /// <summary>Differs from one start to the next. Compare it for equality only: it wraps, and begins anywhere.</summary>
    public int Boot;

    /// <summary>Tenths of a second since the boot.</summary>
    public uint UptimeDs;

    /// <summary>The sequence number that the next reading will have.</summary>
    public uint NextSequence;

    /// <summary>Readings before this one have left the history for good.</summary>
    public uint OldestSequence;

    public uint Steps;

    /// <summary>Null when the frame is too short.</summary>
    public static ProgressFrame? Decode(byte[] frame)
    {
        if (frame.Length < Size)
        {
            return null;
        }

        return new ProgressFrame
        {
            Boot = Bytes.Read(frame, 0, 2),
            UptimeDs = (uint)Bytes.Read(frame, 2, 4),
            NextSequence = (uint)Bytes.Read(frame, 6, 4),
            OldestSequence = (uint)Bytes.Read(frame, 10, 4),
            Steps = (uint)Bytes.Read(frame, 14, 4),
        };
    }

    public void Encode(byte[] frame)
    {
        Bytes.Write(frame, 0, 2, Boot);
        Bytes.Write(frame, 2, 4, (int)UptimeDs);
        Bytes.Write(frame, 6, 4, (int)NextSequence);
        Bytes.Write(frame, 10, 4, (int)OldestSequence);
        Bytes.Write(frame, 14, 4, (int)Steps);
    }
}
