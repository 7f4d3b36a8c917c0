namespace Aed.Firmware.Protocol;

/// <summary>
/// Asks for past readings, which needs no pairing. Those still in the history come in order among the live ones, marked as
/// back-fill, and then a <see cref="ProgressFrame"/>. A new request replaces one that is being served.
/// </summary>
internal sealed class HistoryRequest
{
    public const int Size = 10;

    /// <summary>A request for another boot's readings is refused as stale.</summary>
    public int Boot;

    public uint FromSequence;

    /// <summary>The first one that is not wanted.</summary>
    public uint EndSequence;

    /// <summary>Null for the wrong length, or a range that runs backwards.</summary>
    public static HistoryRequest? Decode(byte[] frame)
    {
        if (frame.Length != Size)
        {
            return null;
        }

        var request = new HistoryRequest
        {
            Boot = Bytes.Read(frame, 0, 2),
            FromSequence = (uint)Bytes.Read(frame, 2, 4),
            EndSequence = (uint)Bytes.Read(frame, 6, 4),
        };
        return request.FromSequence <= request.EndSequence ? request : null;
    }

    public byte[] Encode()
    {
        var frame = new byte[Size];
        Bytes.Write(frame, 0, 2, Boot);
        Bytes.Write(frame, 2, 4, (int)FromSequence);
        Bytes.Write(frame, 6, 4, (int)EndSequence);
        return frame;
    }
}
