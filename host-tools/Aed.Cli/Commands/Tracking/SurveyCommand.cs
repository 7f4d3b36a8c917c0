using System.CommandLine;
using Aed.Common;
using Aed.Recordings;
using Aed.Sites;
using Aed.Tracking.Radio;

namespace Aed.Cli.Commands.Tracking;

internal sealed class SurveyCommand : AedCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Phone walks that hold waypoints, and Wi-Fi or BLE scans.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The radio map to write.",
        HelpName = "MAP",
        Required = true,
    };

    private readonly Option<int> _floor = new("--floor")
    {
        Description = "The level of waypoints that name none (0).",
        HelpName = "N",
    };

    private readonly Option<string?> _site = new("--site")
    {
        Description = "A site whose plan_frame places waypoints given in degrees.",
        HelpName = "SITE",
    };

    public SurveyCommand()
        : base(
            "survey",
            "Build a radio map from walks with waypoints.",
            "aed survey walks/*.txt --out mall.radio.json",
            "aed survey upstairs/*.txt --floor=2 --out floor-2.radio.json")
    {
        Arguments.Add(_files);
        Options.Add(_out);
        Options.Add(_floor);
        Options.Add(_site);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string mapPath = parsed.GetRequiredValue(_out);
        string[] paths = parsed.GetRequiredValue(_files);
        AtomicFile.RequireWritable(mapPath);
        if (paths.Any(path => Path.GetFullPath(path) == Path.GetFullPath(mapPath)))
        {
            throw new UserException($"--out would overwrite the walk {mapPath}. Name another file.");
        }

        var frame = parsed.GetValue(_site) is { } sitePath ? SiteFile.Load(sitePath).PlanFrame : null;
        var survey = new Survey();
        foreach (string path in paths)
        {
            var walk = SurveyWalk.Read(Recording.Open(path).ReadEntries(), parsed.GetValue(_floor), frame);
            if (survey.Add(walk) == 0)
            {
                parsed.InvocationConfiguration.Error.WriteLine(
                    $"note: {path} adds nothing: it has {walk.Waypoints.Count} waypoints, and no scan between two on one floor.");
            }
        }

        var map = survey.ToMap();
        RadioMapFile.Save(map, mapPath);
        var output = parsed.InvocationConfiguration.Output;
        foreach (var layer in map.Layers)
        {
            string radio = layer.Radio == RadioKind.Wifi ? "Wi-Fi" : "BLE";
            output.WriteLine(
                $"Floor {layer.Level}, {radio}: {layer.Fingerprints.Length} scans of {layer.Addresses.Length} transmitters");
        }

        output.WriteLine($"Wrote {mapPath}");
    }
}
