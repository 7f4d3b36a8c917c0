using System.CommandLine;
using System.Globalization;
using Aed.Common;
using Aed.Sites.Files;
using Aed.Sites.Import;

namespace Aed.Cli.Commands.Sites;

internal sealed class ImportSiteCommand : AedCommand
{
    private readonly Argument<string?> _map = new("MAP")
    {
        Description = "OpenStreetMap XML with Simple Indoor Tagging. It may be gzipped.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _building = new("--building")
    {
        Description = "Which building in MAP, by name or id.",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _plans = new("--plan")
    {
        Description = "One floor's GeoJSON, instead of MAP. Repeatable.",
        HelpName = "LEVEL=FILE",
    };

    private readonly SiteDetailOptions _details;
    private readonly SiteTarget _target;

    public ImportSiteCommand()
        : base(
            "import",
            "Make a site and its floor plans from OpenStreetMap or GeoJSON.",
            "aed site import campus.osm --building Library --out library.json",
            "aed site import --plan=-1=cellar.geojson --plan=0=ground.geojson --name \"Elm House\"")
    {
        Add(_map);
        Add(_building);
        Add(_plans);
        _details = new SiteDetailOptions(this);
        _target = new SiteTarget(this);
        SetAction(Run);
    }

    private static Dictionary<int, string> PathsByLevel(string[] plans)
    {
        var paths = new Dictionary<int, string>();
        foreach (string plan in plans)
        {
            if (plan.Split('=', 2) is not [var number, { Length: > 0 } path]
                || !int.TryParse(number, CultureInfo.InvariantCulture, out int level)
                || level is < SiteReader.MinLevel or > SiteReader.MaxLevel)
            {
                throw new UserException(
                    $"--plan takes LEVEL=FILE, with a level from {SiteReader.MinLevel} to {SiteReader.MaxLevel}, not '{plan}'.");
            }

            if (!paths.TryAdd(level, path))
            {
                throw new UserException($"--plan gives level {level} twice.");
            }
        }

        return paths;
    }

    private void Run(ParseResult parsed)
    {
        string path = _target.Path(parsed);
        _target.RequireFree(parsed, ImportedSite.PlanFolderOf(path));
        double? storeyM = _details.StoreyM(parsed);
        var plans = PathsByLevel(parsed.GetValue(_plans) ?? []);
        string? map = parsed.GetValue(_map), building = parsed.GetValue(_building);
        var imported = (map, building, plans.Count) switch
        {
            (not null, _, 0) => OsmImport.Read(map, building, storeyM),
            (null, null, > 0) => GeoJsonImport.Read(Path.GetFileNameWithoutExtension(path), plans, storeyM),
            _ => throw new UserException(
                "Give either an OpenStreetMap file (with --building if need be), or --plan LEVEL=FILE for each floor."),
        };
        foreach (string written in imported.Plans.Keys.Select(level => ImportedSite.PlanPathOf(path, level)).Prepend(path))
        {
            AtomicFile.RequireApartFrom(written, map is null ? plans.Values : [map]);
        }

        var site = (imported with { Site = _details.Apply(parsed, imported.Site) }).Save(path);
        SiteSummary.Write(parsed.InvocationConfiguration.Output, site, imported.Plans);
        SiteSummary.WriteSaved(parsed.InvocationConfiguration.Error, path, imported.Notes);
    }
}
