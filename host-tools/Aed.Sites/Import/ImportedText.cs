using System.Text;
using Aed.Sites.Files;

namespace Aed.Sites.Import;

internal static class ImportedText
{
    /// <summary>Makes a map's text fit for a site file. Null where nothing is left.</summary>
    public static string? OneLine(string? text)
    {
        string line = string.Concat((text ?? "").EnumerateRunes().Take(SourceValue.MaxTextLength / 2)
            .Select(rune => Rune.IsControl(rune) ? " " : rune.ToString())).Trim();
        return line.Length > 0 ? line : null;
    }
}
