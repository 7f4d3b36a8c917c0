using System.IO.Compression;
using Aed.Common;

namespace Aed.Recordings.Input;

/// <summary>One file on disk or inside a zip archive, unpacked as it is read.</summary>
internal sealed class InputFile
{
    public const int MaxFilesInExport = 200;

    // Sensor data packs about 5 to 1. A ratio stops a decompression bomb without limiting a recording's length.
    private const long MaxUnpackRatio = 200;
    private const long AlwaysAllowedBytes = 64L << 20;

    private readonly Func<(Stream Content, IDisposable? Owner)> _open;
    private readonly long _maxUnpackedBytes;
    private MeteredStream? _stored;
    private MeteredStream? _gunzipped;

    private InputFile(string name, long length, long packedLength, Func<(Stream, IDisposable?)> open)
    {
        Name = name;
        Length = length;
        _open = open;
        _maxUnpackedBytes = Math.Max(AlwaysAllowedBytes, packedLength * MaxUnpackRatio);
    }

    public string Name { get; }

    /// <summary>The file's name without folder or endings, in lower case.</summary>
    public string Stem => Path.GetFileName(Name).Split('.')[0].ToLowerInvariant();

    public long Length { get; }

    public long BytesRead => _stored?.Position ?? 0;

    /// <summary>
    /// Known once the text has been read. A gzip file ends with the length of its last part, which cannot exceed the whole; the
    /// unpacker itself stops without complaint wherever the data does.
    /// </summary>
    public bool IsCutOff => _stored?.Trailer > _gunzipped?.Position;

    /// <summary>The file itself, or the files of a folder or zip archive.</summary>
    public static IReadOnlyList<InputFile> List(string path)
    {
        if (!Directory.Exists(path) && !File.Exists(path))
        {
            throw new UserException($"There is no file or folder named {path}.");
        }

        var found = Directory.Exists(path) ? ListFolder(path) : IsZip(path) ? ListZip(path) : [OnDisk(path)];
        var files = found.Take(MaxFilesInExport + 1).OrderBy(file => file.Name, StringComparer.Ordinal).ToList();
        return files.Count <= MaxFilesInExport
            ? files
            : throw new UserException($"{path} holds more than {MaxFilesInExport} files. Name one recording or one export.");
    }

    public LineLimitedReader OpenText()
    {
        var start = new byte[TextEncoding.ProbeBytes];
        using (var probe = OpenUnpacked())
        {
            Array.Resize(ref start, probe.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        }

        var text = new StreamReader(OpenUnpacked(), TextEncoding.Detect(start), true, bufferSize: 1 << 16);
        return new LineLimitedReader(text, Name);
    }

    private static IEnumerable<InputFile> ListFolder(string path) =>
        Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 })
            .Select(OnDisk);

    private static List<InputFile> ListZip(string path)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);

            // macOS adds a hidden "._" twin of every file.
            return [.. archive.Entries
                .Where(entry => entry.Name.Length > 0 && entry.Name[0] != '.')
                .Select(entry => InZip(path, entry.FullName, entry.Length, entry.CompressedLength))];
        }
        catch (InvalidDataException problem)
        {
            throw new UserException($"{path} is a damaged or cut-off zip archive. Export or copy it again.", problem);
        }
    }

    private static InputFile InZip(string path, string entryName, long length, long packedLength) =>
        new($"{path}/{entryName}", length, Math.Min(packedLength, new FileInfo(path).Length), () =>
        {
            var archive = ZipFile.OpenRead(path);
            try
            {
                return (archive.GetEntry(entryName)!.Open(), archive);
            }
            catch (InvalidDataException problem)
            {
                archive.Dispose();
                throw new UserException($"Cannot unpack {entryName} from {path}: {problem.Message}", problem);
            }
        });

    private static InputFile OnDisk(string path)
    {
        long length = new FileInfo(path).Length;
        return new InputFile(path, length, length, () => (OpenShared(path), null));
    }

    // A logger may still be writing the file.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private static bool IsZip(string path)
    {
        using var stream = OpenShared(path);
        return stream.CanSeek
            ? StartsWith(stream, "PK\u0003\u0004"u8)
            : throw new UserException($"{path} is a pipe, and a recording is read more than once. Save it to a file first.");
    }

    private static bool StartsWith(Stream stream, ReadOnlySpan<byte> signature)
    {
        Span<byte> start = stackalloc byte[signature.Length];
        return stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length
            && start.SequenceEqual(signature);
    }

    private MeteredStream OpenStored()
    {
        var (content, owner) = _open();
        return new MeteredStream(content, owner, Name, _maxUnpackedBytes);
    }

    private MeteredStream OpenUnpacked()
    {
        bool isGzip;
        using (var probe = OpenStored())
        {
            isGzip = StartsWith(probe, [0x1F, 0x8B]);
        }

        _stored = OpenStored();
        _gunzipped = isGzip
            ? new MeteredStream(new GZipStream(_stored, CompressionMode.Decompress), null, Name, _maxUnpackedBytes)
            : null;
        return _gunzipped ?? _stored;
    }
}
