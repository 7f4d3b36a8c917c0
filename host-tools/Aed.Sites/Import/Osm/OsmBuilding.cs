using System.Globalization;
using Aed.Common;
using Aed.Sites.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace Aed.Sites.Import.Osm;

/// <summary>One building of an extract, and the indoor features that belong to it.</summary>
/// <param name="Outline">Null where the extract has indoor features and no building around them.</param>
internal sealed record OsmBuilding(OsmElement? Outline, List<OsmElement> Features)
{
    private const double LowestStoreyM = 2.2;
    private const double TallestStoreyM = 8;

    public string? Name => Text("name");

    public CivicAddress? Address
    {
        get
        {
            var address = new CivicAddress
            {
                Country = Text("addr:country")?.ToUpperInvariant() is { } code && SiteReader.CountryCode.IsMatch(code)
                    ? code
                    : null,
                Region = Text("addr:state") ?? Text("addr:province"),
                County = Text("addr:county"),
                City = Text("addr:city"),
                Street = Text("addr:street"),
                HouseNumber = Text("addr:housenumber"),
                PostalCode = Text("addr:postcode"),
            };
            return address == new CivicAddress() ? null : address;
        }
    }

    /// <summary>The building's height over its number of levels, where both are mapped and that makes a storey.</summary>
    public double? StoreyM =>
        Number("height") / Number("building:levels") is >= LowestStoreyM and <= TallestStoreyM and var storeyM ? storeyM : null;

    public IEnumerable<int> DeclaredLevels => (Levels("min_level"), Levels("max_level"), Levels("building:levels")) switch
    {
        ([var lowest], [var highest], _) => AssumedFloors.Between(lowest, highest),
        (_, _, [var count]) => AssumedFloors.Between(0, count - 1),
        _ => [],
    };

    public int[] MissingLevels => Levels("non_existent_levels");

    /// <param name="wanted">A name or an id. Null takes the building with the most features.</param>
    public static OsmBuilding Choose(List<OsmElement> elements, string? wanted, string path, List<string> notes)
    {
        var features = elements.FindAll(element => element.Geometry is not null && !element.Has("building")
            && (element.Has("level") || element.Has("repeat_on") || element.Has("entrance")));
        var buildings = elements.Where(element => element.Has("building") && element.Geometry is IPolygonal)
            .Select(outline => new OsmBuilding(outline, FeaturesIn(outline.Geometry!, features)))
            .OrderByDescending(building => building.Features.Count)
            .ToList();
        if (buildings.Count == 0 && wanted is null)
        {
            return new OsmBuilding(null, features);
        }

        // Platforms and passages reach out from under the building that the extract is about.
        var outside = features.Except(buildings.SelectMany(building => building.Features)).Where(feature => feature.Has("level"));
        buildings.FirstOrDefault()?.Features.AddRange([.. outside]);

        string choices = string.Join(
            ", ", buildings.Take(10).Select(building => $"{building.Name} ({building.Outline!.Id})".Trim()));
        var chosen = buildings.Find(building => wanted is null || building.Answers(wanted))
            ?? throw new UserException($"{path} has no building '{wanted}'. It has: {(buildings.Count > 0 ? choices : "none")}.");
        if (wanted is null && buildings.Count > 1)
        {
            notes.Add($"Took the first of these buildings; --building chooses another: {choices}.");
        }

        return chosen;
    }

    private static List<OsmElement> FeaturesIn(Geometry outline, List<OsmElement> features)
    {
        var area = PreparedGeometryFactory.Prepare(outline);
        return features.FindAll(feature => area.Intersects(feature.Geometry));
    }

    private bool Answers(string wanted) =>
        Outline!.Id == wanted || string.Equals(Name, wanted, StringComparison.OrdinalIgnoreCase);

    private string? Text(string key) => ImportedText.OneLine(Outline?[key]);

    private double? Number(string key) =>
        double.TryParse(Text(key)?.TrimEnd('m', ' '), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    private int[] Levels(string key) => [.. (OsmLevels.Parse(Text(key) ?? "") ?? []).Select(level => (int)level)];
}
