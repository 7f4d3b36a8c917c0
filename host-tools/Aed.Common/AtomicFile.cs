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

    /// <summary>Refuses to write over a file that the command reads, under any of its names.</summary>
    public static void RequireApartFrom(string path, IEnumerable<string> inputs)
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (File.Exists(path) && inputs.Where(File.Exists).Select(WithoutLinks).Contains(WithoutLinks(path), comparer))
        {
            throw new UserException($"Cannot write {path}: it is also read, and would be lost. Choose another name.");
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
        var target = new FileInfo(WithoutLinks(path));

        // A pipe or a device has no length and nothing to lose, and must not be replaced by a file.
        if (Path.Exists(path) && target is not { Exists: true, Length: > 0 })
        {
            using var stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            writeContent(stream);
            return;
        }

        Replace(target, writeContent);
    }

    private static void Replace(FileInfo target, Action<Stream> writeContent)
    {
        string draft = $"{target.FullName}.{Environment.ProcessId}.part";
        try
        {
            using (var stream = File.Create(draft))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, target.UnixFileMode);
                }

                writeContent(stream);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string WithoutLinks(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(WithoutLinks(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : WithoutLinks(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
