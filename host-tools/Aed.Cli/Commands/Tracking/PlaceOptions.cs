using System.CommandLine;
using Aed.Common;
using Aed.Sites;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;
using Aed.Tracking.Space;

namespace Aed.Cli.Commands.Tracking;

/// <summary>The options that say what is known of the building.</summary>
internal sealed class PlaceOptions
{
    private readonly Option<string[]> _radioMaps = new("--radio-map")
    {
        Description = "From 'aed survey'. Repeat it for more floors.",
        HelpName = "MAP",
    };

    private readonly Option<string?> _plan = new("--plan")
    {
        Description = "The starting floor's GeoJSON plan, in metres.",
        HelpName = "PLAN",
    };

    private readonly Option<string?> _site = new("--site")
    {
        Description = "A site: floors, plans, stairs, entrances and tags.",
        HelpName = "SITE",
    };

    private readonly Option<int?> _floor = new("--floor")
    {
        Description = "The level at the start. Without it, the radios decide.",
        HelpName = "N",
    };

    private readonly Option<string?> _radios = new("--radios")
    {
        Description = "Uses only these for fixes: none, or some of wifi,ble,gps.",
        HelpName = "LIST",
    };

    public PlaceOptions(Command command)
    {
        foreach (var option in (Option[])[_radioMaps, _plan, _site, _floor, _radios])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>The level is null where the radios must find it.</summary>
    public (ContextMap Map, int? Level) Load(ParseResult parsed)
    {
        var site = parsed.GetValue(_site) is { } sitePath ? SiteFile.Load(sitePath) : null;
        var radioMap = RadioMapFile.Load(parsed.GetValue(_radioMaps) ?? []);
        int[] levels = [.. site?.Floors.Select(floor => floor.Level) ?? radioMap.Layers.Select(layer => layer.Level).Distinct()];
        int? level = parsed.GetValue(_floor);
        CheckLevels(site, radioMap, level);

        var plans = site is null ? [] : Building.LoadPlans(site);
        if (parsed.GetValue(_plan) is { } planPath)
        {
            plans[level ?? OnlyLevel(levels, "--plan shows one floor")] = FloorPlan.Load(planPath);
        }

        var asked = AskedRadios(parsed);
        var map = new ContextMap(new Building(site, plans), radioMap, asked ?? ContextMap.AllRadios);
        CheckRadios(asked ?? Radios.None, map);
        bool canHearFloor = (map.UsableRadios & ~Radios.Gps) != Radios.None;
        return (map, canHearFloor ? level : level ?? OnlyLevel(levels, "No radio map can tell the floor"));
    }

    private static int OnlyLevel(int[] levels, string need) => levels.Length <= 1
        ? levels.FirstOrDefault()
        : throw new UserException(
            $"{need}, so give --floor, the level on which the recording starts: one of {string.Join(", ", levels)}.");

    private static void CheckRadios(Radios asked, ContextMap map)
    {
        var missing = asked & ~map.UsableRadios;
        if (missing != Radios.None)
        {
            string remedy = missing == Radios.Gps ? "a --site with a plan_frame" : "a --radio-map that holds it";
            throw new UserException($"--radios names {missing.ToString().ToLowerInvariant()}, which needs {remedy}.");
        }
    }

    private static void CheckLevels(Site? site, RadioMap radioMap, int? level)
    {
        int[] mapped = [.. radioMap.Layers.Select(layer => layer.Level).Distinct()];
        if (site is null && level is not null && mapped.Length > 0 && !mapped.Contains(level.Value))
        {
            throw new UserException($"The radio map has no level {level}. Its levels are {string.Join(", ", mapped)}.");
        }

        foreach (int named in level is null ? mapped : mapped.Append(level.Value))
        {
            site?.RequireFloor(named);
        }
    }

    private Radios? AskedRadios(ParseResult parsed) => parsed.GetValue(_radios) switch
    {
        null => null,
        var list when !list.Any(char.IsDigit) && Enum.TryParse(list, ignoreCase: true, out Radios radios) => radios,
        var list => throw new UserException($"--radios takes none, or some of wifi,ble,gps, not '{list}'."),
    };
}
