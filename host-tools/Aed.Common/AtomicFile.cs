using System.IO.Compression;

namespace Aed.Common;

/// <summary>Replaces a file only once its new content is complete, so a failure loses nothing.</summary>
internal static class AtomicFile
{
    public static void RequireWritable(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new UserException("The name of the file to write is empty.");
        }

        string target = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(target) ?? target))
        {
            throw new UserException($"Cannot write {path}: its folder does not exist.");
        }

        if (Directory.Exists(target))
        {
            throw new UserException($"Cannot write {path}: it is a folder. Name a file.");
        }
    }

    /// <summary>UTF-8 with Unix line ends, gzipped if the name ends in .gz.</summary>
    public static void WriteText(string path, Action<TextWriter> writeText) => Write(path, file =>
    {
        bool isGzip = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using var text = new StreamWriter(isGzip ? new GZipStream(file, CompressionLevel.Optimal) : file, bufferSize: 1 << 16);
        text.NewLine = "\n";
        writeText(text);
    });

    public static void Write(string path, Action<Stream> writeContent)
    {
        RequireWritable(path);
        string target = Path.GetFullPath(path);
        string draft = $"{target}.{Environment.ProcessId}.part";
        try
        {
            using (var stream = File.Create(draft))
            {
                writeContent(stream);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
