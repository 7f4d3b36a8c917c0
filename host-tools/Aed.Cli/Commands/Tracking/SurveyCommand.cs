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

    /// <summary>As when the map's name is forgotten in "--out walks/*.txt".</summary>
    private static bool IsRecording(string path)
    {
        try
        {
            return Recording.Open(path).IsFromPhone;
        }
        catch (UserException)
        {
            return false;
        }
    }

    private void Run(ParseResult parsed)
    {
        string mapPath = parsed.GetRequiredValue(_out);
        string[] paths = parsed.GetRequiredValue(_files);
        AtomicFile.RequireWritable(mapPath);
        AtomicFile.RequireApartFrom(mapPath, paths.Concat([parsed.GetValue(_site)]).OfType<string>());
        if (IsRecording(mapPath))
        {
            throw new UserException($"--out would overwrite the recording {mapPath}. Name another file.");
        }

        var site = parsed.GetValue(_site) is { } sitePath ? SiteFile.Load(sitePath) : null;
        var messages = parsed.InvocationConfiguration.Error;
        var survey = new Survey();
        foreach (string path in paths)
        {
            var recording = Recording.Open(path);
            var walk = SurveyWalk.Read(recording.ReadEntries(), parsed.GetValue(_floor), site?.PlanFrame);
            foreach (string note in recording.Notes.Lines)
            {
                messages.WriteLine($"note: {path}: {note}");
            }

            if (survey.Add(walk) == 0)
            {
                messages.WriteLine(
                    $"note: {path} has no scan between two waypoints on one floor (it has {walk.Waypoints.Count} waypoints).");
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

        foreach (var layer in map.MagneticLayers)
        {
            output.WriteLine($"Floor {layer.Level}, magnetic field: {layer.Readings.Length} readings");
        }

        output.WriteLine($"Wrote {mapPath}");
    }
}
