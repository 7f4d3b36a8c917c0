using System.CommandLine;
using System.Globalization;
using Aed.Common;
using Aed.Sites;

namespace Aed.Cli.Commands.Sites;

/// <summary>What the user may say of a new site. Whatever is given replaces what a map said.</summary>
internal sealed class SiteDetailOptions
{
    private const double LowestStoreyM = 1.5;
    private const double TallestStoreyM = 30;

    private readonly Option<string?> _name = Text("--name", "NAME", "The building's name.");
    private readonly Option<string?> _street = Text("--street", "TEXT", "The street's name.");
    private readonly Option<string?> _houseNumber = Text("--house-number", "TEXT", "The number in the street.");
    private readonly Option<string?> _city = Text("--city", "TEXT", "The city or town.");
    private readonly Option<string?> _region = Text("--region", "TEXT", "The state or province.");
    private readonly Option<string?> _postalCode = Text("--postal-code", "TEXT", "The postal code.");
    private readonly Option<string?> _country = Text("--country", "CODE", "Two letters, such as US.");
    private readonly Option<string?> _position = Text(
        "--position", "LAT,LON,RADIUS", "A circle that holds the building: degrees, and metres.");
    private readonly Option<string?> _datum = Text(
        "--datum", "HEIGHT,SIGMA", "Level 0's height above the WGS84 ellipsoid, and its error, in metres.");
    private readonly Option<double?> _storeyM = new("--storey-height")
    {
        Description = "From one floor to the next, if known.",
        HelpName = "METRES",
    };

    public SiteDetailOptions(Command command)
    {
        Option[] options = [_name, _storeyM, _street, _houseNumber, _city, _region, _postalCode, _country, _position, _datum];
        Array.ForEach(options, command.Add);
    }

    public double? StoreyM(ParseResult parsed) => parsed.GetValue(_storeyM) switch
    {
        (null or (>= LowestStoreyM and <= TallestStoreyM)) and var storeyM => storeyM,
        _ => throw new UserException($"{_storeyM.Name} must be from {LowestStoreyM} to {TallestStoreyM} metres."),
    };

    public Site Apply(ParseResult parsed, Site site)
    {
        var address = new CivicAddress
        {
            Country = parsed.GetValue(_country)?.ToUpperInvariant() ?? site.Address?.Country,
            Region = parsed.GetValue(_region) ?? site.Address?.Region,
            County = site.Address?.County,
            City = parsed.GetValue(_city) ?? site.Address?.City,
            Street = parsed.GetValue(_street) ?? site.Address?.Street,
            HouseNumber = parsed.GetValue(_houseNumber) ?? site.Address?.HouseNumber,
            PostalCode = parsed.GetValue(_postalCode) ?? site.Address?.PostalCode,
        };
        site = site with { Name = parsed.GetValue(_name) ?? site.Name, Address = address == new CivicAddress() ? null : address };
        if (Numbers(parsed, _position) is [var latitudeDeg, var longitudeDeg, var radiusM])
        {
            site = site with { Position = new GeoPoint(latitudeDeg, longitudeDeg), RadiusM = radiusM };
        }

        return Numbers(parsed, _datum) is [var heightM, var sigmaM]
            ? site with { Datum = new EllipsoidHeight(heightM, sigmaM) }
            : site;
    }

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>As many as the option's help shows.</summary>
    private static double[] Numbers(ParseResult parsed, Option<string?> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return [];
        }

        double[] numbers = [.. text.Split(',').Select(part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        return numbers.Length == option.HelpName!.Split(',').Length && numbers.All(double.IsFinite)
            ? numbers
            : throw new UserException($"{option.Name} takes the numbers {option.HelpName}, not '{text}'.");
    }
}
