namespace Aed.Common;

/// <summary>Logs and spools say where people were, so they are made private to their owner.</summary>
internal static class OwnerOnly
{
    private const UnixFileMode ReadAndWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>One that exists is left as it is.</summary>
    public static DirectoryInfo CreateFolder(string path) => OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(path)
        : Directory.CreateDirectory(path, ReadAndWrite | UnixFileMode.UserExecute);

    /// <summary>Fails if it exists.</summary>
    public static FileStream CreateFile(string path)
    {
        var creation = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            creation.UnixCreateMode = ReadAndWrite;
        }

        return new FileStream(path, creation);
    }
}
