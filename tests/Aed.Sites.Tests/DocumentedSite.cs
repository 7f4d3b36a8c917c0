namespace Aed.Sites.Tests;

/// <summary>The example in the manual, which uses every field.</summary>
internal static class DocumentedSite
{
    public static string Json { get; } = File.ReadAllText(Repository.PathOf("docs/sites.md"))
        .Split("```json\n")[1].Split("```")[0];
}
