using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Aed.Common;

namespace Aed.Sites;

/// <summary>The short name of a site, safe in a topic, a URL and a file name.</summary>
internal static partial class SiteId
{
    public const string Rule = "up to 64 lower-case letters, digits and hyphens";

    private const int MaxStemLength = 48;
    private const int DigestLength = 6;

    [GeneratedRegex(@"^[a-z0-9][a-z0-9-]{0,63}\z")]
    public static partial Regex Pattern { get; }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex Separators { get; }

    public static string Check(string id, string optionName) =>
        Pattern.IsMatch(id) ? id : throw new UserException($"{optionName} must be {Rule}, such as '{From(id)}'.");

    public static string From(string name)
    {
        string stem = Separators.Replace(name.ToLowerInvariant(), "-").Trim('-');
        if (stem.Length is > 0 and <= MaxStemLength && Ascii.IsValid(name))
        {
            return stem;
        }

        // Letters were dropped, so a digest keeps two such names apart.
        string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..DigestLength];
        return $"{stem[..Math.Min(stem.Length, MaxStemLength)]}-{digest}".TrimStart('-');
    }
}
