namespace Aed.Sites;

/// <summary>What is legal in a site file but probably wrong, and what the site lacks for each use.</summary>
internal static class SiteReview
{
    private const double LowestStoreyM = 2;
    private const double TallestStoreyM = 10;

    // Beyond this, neighbouring floors cannot be told apart with confidence.
    private const double RoughShareOfStorey = 0.19;
    private const double OutsideToleranceM = 20;

    public static IEnumerable<string> Warnings(Site site) => [.. StoreyWarnings(site), .. PlaceWarnings(site)];

    public static IEnumerable<string> Gaps(Site site)
    {
        (bool IsMissing, string Consequence)[] gaps =
        [
            (site.Address is null, "No \"address\": PIDF-LO gives only the site's name and the floor."),
            (site.Position is null, "No \"position\": TAK and PIDF-LO cannot put an untracked wearer on a map."),
            (site.Datum is null, "No \"datum\": PIDF-LO and TAK give no height above the ellipsoid."),
            (site.Entrances.Count == 0, "No \"entrances\": a GPS fix cannot anchor a wearer here."),
            (site.PlanFrame is null && site.Floors.Any(floor => floor.PlanPath is not null),
                "No \"plan_frame\": tracked positions cannot be sent to PIDF-LO or TAK."),
        ];
        return gaps.Where(gap => gap.IsMissing).Select(gap => gap.Consequence);
    }

    private static IEnumerable<string> StoreyWarnings(Site site)
    {
        var rough = new SortedSet<int>();
        foreach (var (lower, upper) in site.Floors.Zip(site.Floors.Skip(1)))
        {
            double storeyM = upper.HeightM - lower.HeightM;
            if (storeyM is < LowestStoreyM or > TallestStoreyM)
            {
                yield return $"Level {upper.Level} is {storeyM:0.##} m above level {lower.Level}. "
                    + "Are the heights in metres, and is every floor listed?";
            }

            rough.UnionWith(new[] { lower, upper }.Where(floor => floor.HeightSigmaM > storeyM * RoughShareOfStorey)
                .Select(floor => floor.Level));
        }

        if (rough.Count > 0)
        {
            yield return $"Heights are rough on level {string.Join(", ", rough)}. Measure them with 'aed site learn'.";
        }

        foreach (var shared in site.Floors.GroupBy(floor => floor.DisplayName).Where(name => name.Count() > 1))
        {
            string levels = string.Join(" and ", shared.Select(floor => floor.Level));
            yield return $"Levels {levels} are both shown as \"{shared.Key}\".";
        }
    }

    private static IEnumerable<string> PlaceWarnings(Site site)
    {
        if (site is not { Position: { } middle, RadiusM: { } radiusM })
        {
            yield break;
        }

        foreach (var (index, entrance) in site.Entrances.Index())
        {
            double distanceM = entrance.Position.DistanceM(middle);
            if (distanceM > radiusM + OutsideToleranceM)
            {
                yield return $"Entrance {entrance.Name ?? $"{index + 1}"} is {distanceM:F0} m from \"position\". "
                    + "Are latitude and longitude swapped?";
            }
        }
    }
}
