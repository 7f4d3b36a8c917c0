namespace Aed.Gateway;

/// <summary>Logs and spools say where people were, so a new folder for them is private to its owner.</summary>
internal static class PrivateFolder
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    public static void Create(string path)
    {
        if (Directory.Exists(path))
        {
            return;
        }

        // The default spool lies in the default log's folder, which may not exist yet.
        if (Directory.GetParent(Path.TrimEndingDirectorySeparator(path)) is { } parent)
        {
            Create(parent.FullName);
        }

        _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, OwnerOnly);
    }
}
