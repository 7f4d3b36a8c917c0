using System.Globalization;
using System.Text.RegularExpressions;
using Aed.Sites.Files;

namespace Aed.Sites.Import.Osm;

/// <summary>Reads level tags as mappers write them: "2", "2;0", "-1-3", "0.5" and "0,5".</summary>
internal static partial class OsmLevels
{
    private const string Number = @"[-+]?[0-9]{1,3}(?:\.[0-9]{1,4})?";

    [GeneratedRegex($@"^({Number})(?:\s*-\s*({Number}))?\z")]
    private static partial Regex LevelOrRange { get; }

    // "0,5" is a half level written with a decimal comma. Any other comma separates a list.
    [GeneratedRegex(@"^(-?[0-9]+),(5|25|75)\z")]
    private static partial Regex DecimalComma { get; }

    /// <returns>Lowest first; null where the text is not a list of levels.</returns>
    public static double[]? Parse(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var levels = new SortedSet<double>();
        var parts = text.Replace('\u2212', '-').Replace('\u2013', '-').Split(';', Tidy)
            .SelectMany(part => DecimalComma.Replace(part, "$1.$2").Split(',', Tidy));
        foreach (string part in parts)
        {
            if (LevelOrRange.Match(part) is not { Success: true } match)
            {
                return null;
            }

            double[] ends = [.. match.Groups.Values.Skip(1).Where(end => end.Success)
                .Select(end => double.Parse(end.ValueSpan, CultureInfo.InvariantCulture))];
            levels.UnionWith(ends);
            levels.UnionWith(
                AssumedFloors.Between((int)Math.Ceiling(ends.Min()), (int)Math.Floor(ends.Max())).Select(level => (double)level));
        }

        return levels.Count > 0 && levels.Min >= SiteReader.MinLevel && levels.Max <= SiteReader.MaxLevel ? [.. levels] : null;
    }
}
