namespace Aed.Tests.Support;

/// <summary>Finds the checkout, and the real recordings beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A path under ../shared/recordings. Skips the calling [SkippableFact] where that is absent.</summary>
    public static string Recording(string relativePath)
    {
        string recordings = PathOf("../shared/recordings");
        Skip.IfNot(Directory.Exists(recordings), "The real recordings (../shared/recordings) are absent.");
        return Path.Combine(recordings, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "AedFirmware.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
    }
}
