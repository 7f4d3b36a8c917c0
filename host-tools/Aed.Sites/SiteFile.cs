using System.Text;
using Aed.Common;
using Aed.Sites.Files;

namespace Aed.Sites;

/// <summary>The site file, described in docs/sites.md. A file without a version is version 1.</summary>
internal static class SiteFile
{
    public const int Version = 1;

    /// <param name="warn">Told of each field that is not known.</param>
    /// <exception cref="UserException">Names the line and the cause.</exception>
    public static Site Load(string path, Action<string>? warn = null) => Read(SourceFile.Read(path), FolderOf(path), warn);

    /// <param name="origin">Stands for the file name in errors.</param>
    public static Site Parse(string json, string origin = "site", Action<string>? warn = null) =>
        Read(new SourceFile(origin, Encoding.UTF8.GetBytes(json)), Environment.CurrentDirectory, warn);

    /// <summary>Without its plans, whose paths mean nothing elsewhere.</summary>
    public static string ToJson(Site site) => SiteWriter.Write(site, folder: null);

    /// <exception cref="UserException">The site breaks a rule of the format, so nothing was written.</exception>
    public static void Save(Site site, string path)
    {
        RequireValid(site, path);
        AtomicFile.WriteText(path, text => text.Write(SiteWriter.Write(site, FolderOf(path))));
    }

    public static void RequireValid(Site site, string path) =>
        Parse(SiteWriter.Write(site, FolderOf(path)), $"{path} was not written. As it would stand");

    /// <summary>The JSON Schema, for editors and other programs.</summary>
    public static string ReadSchema()
    {
        using var reader = new StreamReader(typeof(SiteFile).Assembly.GetManifestResourceStream("site.schema.json")!);
        return reader.ReadToEnd();
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;

    private static Site Read(SourceFile source, string folder, Action<string>? warn)
    {
        var root = SourceValue.Parse(source, "the site");
        var site = SiteReader.Read(root, folder);
        if (warn is not null)
        {
            root.DescribeUnreadFields().ToList().ForEach(warn);
        }

        return site;
    }
}
