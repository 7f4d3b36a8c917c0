using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Aed.Recordings.Input;

/// <summary>Works out the encoding of a file that has no byte-order mark.</summary>
internal static class TextEncoding
{
    public const int ProbeBytes = 8192;

    public static Encoding Detect(ReadOnlySpan<byte> start)
    {
        // Digits and Latin letters in UTF-16 leave every other byte zero.
        if (start is [not 0, 0, not 0, 0, ..])
        {
            return Encoding.Unicode;
        }

        if (start is [0, not 0, 0, not 0, ..])
        {
            return Encoding.BigEndianUnicode;
        }

        // Beyond ASCII only the µ, ° and ² of units matter, and the Western code pages agree with Latin-1 on those.
        var status = Utf8.ToUtf16(
            start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false);
        return status == OperationStatus.InvalidData ? Encoding.Latin1 : Encoding.UTF8;
    }
}
