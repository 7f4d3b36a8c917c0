using Aed.Common;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Aed.Sites;

/// <param name="IsAmbiguous">The fix is too rough to rule out an entrance of another site, or on another level.</param>
internal sealed record EntranceMatch(Site Site, Entrance Entrance, double DistanceM, bool IsAmbiguous = false);

/// <summary>Song's building directory: the last GPS fix before going indoors picks the entrance, and so the floor.</summary>
internal sealed class BuildingDirectory
{
    public const double DefaultRangeM = 100;
    public const double MaxRangeM = 2000;

    private const double FullCircleDeg = 360;

    // Keyed on longitude and latitude.
    private readonly STRtree<(Site Site, Entrance Entrance)> _index = new();

    public BuildingDirectory(IEnumerable<Site> sites)
    {
        Sites = [.. sites];
        foreach (var site in Sites)
        {
            foreach (var entrance in site.Entrances)
            {
                var at = new Coordinate(entrance.Position.LongitudeDeg, entrance.Position.LatitudeDeg);
                _index.Insert(new Envelope(at), (site, entrance));
            }
        }

        _index.Build();
    }

    public IReadOnlyList<Site> Sites { get; }

    /// <summary>Reads every .json file in the folder and below it, gzipped or not, as a site.</summary>
    public static BuildingDirectory Load(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new UserException($"Cannot read the building directory {folder}: there is no such folder.");
        }

        // Hidden files are passed over, such as the "._" twins that macOS leaves.
        var search = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false };
        var paths = Directory.EnumerateFiles(folder, "*", search).Where(IsSiteFile);
        var directory = new BuildingDirectory(paths.Select(path => SiteFile.Load(path)));
        return directory.Sites.Count > 0 ? directory : throw new UserException($"{folder} holds no site files (*.json).");
    }

    /// <param name="accuracyM">How far off the fix may be.</param>
    /// <returns>Null when no entrance is within range.</returns>
    public EntranceMatch? FindNearest(GeoPoint fix, double rangeM = DefaultRangeM, double accuracyM = 0)
    {
        if (!fix.IsValid)
        {
            throw new UserException("The latitude must be from -90 to 90, and the longitude from -180 to 180.");
        }

        if (rangeM is not (> 0 and <= MaxRangeM) || accuracyM is not (>= 0 and <= MaxRangeM))
        {
            throw new UserException($"The range and the accuracy must be positive, and at most {MaxRangeM} m.");
        }

        // A fix that is off by its accuracy can be that much nearer one entrance and that much farther from another.
        double marginM = 2 * accuracyM;
        var nearby = AreasAround(fix, rangeM + marginM).SelectMany(_index.Query)
            .Select(entry => new EntranceMatch(entry.Site, entry.Entrance, entry.Entrance.Position.DistanceM(fix)))
            .ToList();
        if (nearby.MinBy(match => match.DistanceM) is not { } nearest || nearest.DistanceM > rangeM)
        {
            return null;
        }

        bool hasRival = nearby.Any(other => other.DistanceM <= nearest.DistanceM + marginM
            && (!ReferenceEquals(other.Site, nearest.Site) || other.Entrance.Level != nearest.Entrance.Level));
        return nearest with { IsAmbiguous = hasRival };
    }

    private static bool IsSiteFile(string path)
    {
        bool EndsWith(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);
        return (EndsWith(".json") || EndsWith(".json.gz")) && !EndsWith(".schema.json");
    }

    /// <summary>Boxes that hold the whole circle, even across the date line or over a pole.</summary>
    private static IEnumerable<Envelope> AreasAround(GeoPoint fix, double radiusM)
    {
        const double Slack = 1.01;
        double northDeg = Slack * radiusM / fix.MetresPerDegreeNorth;
        var nearestPole = fix with { LatitudeDeg = Math.Min(90, Math.Abs(fix.LatitudeDeg) + northDeg) };
        double eastDeg = Math.Min(FullCircleDeg / 2, Slack * radiusM / nearestPole.MetresPerDegreeEast);
        return new[] { fix.LongitudeDeg - FullCircleDeg, fix.LongitudeDeg, fix.LongitudeDeg + FullCircleDeg }.Select(
            middleDeg => new Envelope(
                middleDeg - eastDeg, middleDeg + eastDeg, fix.LatitudeDeg - northDeg, fix.LatitudeDeg + northDeg));
    }
}
