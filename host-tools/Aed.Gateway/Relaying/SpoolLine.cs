using System.Buffers.Text;
using System.Numerics;
using System.Text;

namespace Aed.Gateway.Relaying;

/// <summary>One batch in a spool file: its checksum, its number and its JSON, with a space between them.</summary>
internal static class SpoolLine
{
    public const FileShare SharedFully = FileShare.ReadWrite | FileShare.Delete;

    private const int ChecksumLength = 8;

    /// <summary>Reads a file that may be open for appending. One that has been deleted is empty.</summary>
    public static byte[] ReadFile(string path)
    {
        try
        {
            using var stream = File.Open(path, FileMode.Open, FileAccess.Read, SharedFully);
            byte[] content = new byte[stream.Length];
            stream.ReadExactly(content);
            return content;
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    public static byte[] Encode(long number, ReadOnlySpan<byte> json)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes($"{number} "), .. json];
        return [.. Encoding.ASCII.GetBytes($"{Checksum(body):x8} "), .. body, (byte)'\n'];
    }

    /// <summary>Skips lines that were torn by a crash or damaged since.</summary>
    public static List<(long Number, byte[] Json)> DecodeAll(ReadOnlySpan<byte> content, out int damagedLines)
    {
        var batches = new List<(long, byte[])>();
        damagedLines = 0;
        foreach (var range in content.Split((byte)'\n'))
        {
            var line = content[range];
            if (IsIntact(line) && Utf8Parser.TryParse(line[(ChecksumLength + 1)..], out long number, out int digits))
            {
                batches.Add((number, line[(ChecksumLength + digits + 2)..].ToArray()));
            }
            else if (!line.IsEmpty)
            {
                damagedLines++;
            }
        }

        return batches;
    }

    private static bool IsIntact(ReadOnlySpan<byte> line) => line.Length > ChecksumLength
        && Utf8Parser.TryParse(line[..ChecksumLength], out uint stored, out _, 'x')
        && stored == Checksum(line[(ChecksumLength + 1)..]);

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }
}
