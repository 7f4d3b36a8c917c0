using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Aed.Dispatch.Formats;

internal static class XmlText
{
    /// <summary>Replaces the characters that XML cannot hold even when escaped.</summary>
    public static string Clean(string text) => string.Concat(
        text.EnumerateRunes()
            .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar));

    public static string Utc(DateTimeOffset at) => $"{at.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}";

    public static string Document(XElement root, SaveOptions layout) =>
        $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root.ToString(layout)}";
}
