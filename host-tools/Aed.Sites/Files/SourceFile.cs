using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Aed.Common;

namespace Aed.Sites.Files;

/// <summary>An input file in memory, unzipped, that can say which line a byte is on.</summary>
internal sealed class SourceFile(string name, byte[] utf8)
{
    public static readonly JsonReaderOptions JsonOptions = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private const int MaxBytes = 256 << 20;

    public string Name => name;

    public ReadOnlySpan<byte> Utf8Bytes => utf8;

    private static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    /// <summary>Reads UTF-8, or whatever a byte-order mark declares.</summary>
    public static SourceFile Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            if (bytes.AsSpan().StartsWith(encoding.Preamble))
            {
                bytes = bytes[encoding.Preamble.Length..];
                bytes = encoding == Encoding.UTF8 ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
                break;
            }
        }

        var source = new SourceFile(path, bytes);
        if (!Utf8.IsValid(bytes) || bytes.Contains((byte)0))
        {
            Utf8.ToUtf16(bytes, new char[bytes.Length], out int validBytes, out _, replaceInvalidSequences: false);
            throw source.ErrorAt(validBytes == bytes.Length ? 0 : validBytes, "this is not UTF-8 text. Save the file as UTF-8.");
        }

        return source;
    }

    public static byte[] ReadBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException(
                $"Cannot read {path}: {(Directory.Exists(path) ? "it is a folder" : "there is no such file")}.");
        }

        using var file = File.OpenRead(path);
        byte[] bytes = ReadWithinLimit(file, path);
        try
        {
            if (bytes.AsSpan().StartsWith(GzipMagic))
            {
                using var unzipped = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
                bytes = ReadWithinLimit(unzipped, path);
            }
        }
        catch (InvalidDataException damage)
        {
            throw new UserException($"Cannot read {path}: its gzip data is damaged.", damage);
        }

        return bytes.Length > 0 ? bytes : throw new UserException($"Cannot read {path}: it is empty.");
    }

    public string Describe(long offset, string cause) =>
        $"{name}, line {utf8.AsSpan(0, (int)offset).Count((byte)'\n') + 1}: {cause}";

    public UserException ErrorAt(long offset, string cause) => new(Describe(offset, cause));

    public UserException SyntaxError(JsonException problem)
    {
        // The parser's message ends with a zero-based position and advice meant for programmers.
        string cause = problem.Message.Split(" LineNumber:")[0].Split(" Change the reader options")[0];

        // For a bad literal it quotes all the rest of the file.
        const int LongestCauseChars = 200;
        cause = cause.Length > LongestCauseChars || cause.Any(char.IsControl) ? "It has an unquoted word." : cause;
        return new UserException($"{name}, line {problem.LineNumber + 1}: this is not valid JSON. {cause}", problem);
    }

    private static byte[] ReadWithinLimit(Stream stream, string path)
    {
        using var content = new MemoryStream();
        Span<byte> block = stackalloc byte[16 << 10];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            content.Write(block[..count]);
            if (content.Length > MaxBytes)
            {
                throw new UserException($"Cannot read {path}: it holds over {MaxBytes >> 20} MB. Cut it down to one building.");
            }
        }

        return content.ToArray();
    }
}
