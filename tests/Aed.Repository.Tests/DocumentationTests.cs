using System.Text.RegularExpressions;

namespace Aed.Checks;

public sealed class DocumentationTests
{
    private static readonly string[] Pages =
        [.. new[] { "docs", "hardware" }.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.md"))];
    private static readonly string Readme = Repository.PathOf("README.md");

    [Fact]
    public void The_readme_lists_every_page() => Assert.Empty(Pages.Except(LinksIn(Readme).Select(link => link.File)));

    [Fact]
    public void Every_link_leads_somewhere() => Assert.All(Pages.Append(Readme).SelectMany(LinksIn), link =>
    {
        Assert.True(Path.Exists(link.File), link.File);
        if (link.Anchor.Length > 0)
        {
            Assert.Contains(link.Anchor, File.ReadLines(link.File).Where(line => line.StartsWith('#')).Select(AnchorOf));
        }
    });

    private static string AnchorOf(string heading) =>
        Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');

    private static IEnumerable<(string File, string Anchor)> LinksIn(string page) =>
        Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)").Select(link => (
            link.Groups[1].Length == 0 ? page : Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)),
            link.Groups[2].Value));
}
