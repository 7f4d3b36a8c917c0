using System.CommandLine;
using Aed.Common;
using Aed.Sites;
using Aed.Sites.Files;

namespace Aed.Cli.Commands.Sites;

internal sealed class NewSiteCommand : AedCommand
{
    private readonly Option<int> _lowest = new("--lowest")
    {
        Description = "The lowest level.",
        HelpName = "N",
        DefaultValueFactory = _ => 0,
    };

    private readonly Option<int> _highest = new("--highest")
    {
        Description = "The highest level.",
        HelpName = "N",
        Required = true,
    };

    private readonly SiteDetailOptions _details;
    private readonly SiteTarget _target;

    public NewSiteCommand()
        : base(
            "new",
            "Write a site with equal storeys, to edit or to measure with 'aed site learn'.",
            "aed site new --name \"Elm House\" --lowest=-1 --highest=4 --storey-height 3.2",
            "aed site new --name \"Drill tower\" --highest=6 --position 40.7411,-73.9897,15 --datum=-20.5,1 --out tower.json")
    {
        Add(_lowest);
        Add(_highest);
        _details = new SiteDetailOptions(this);
        _target = new SiteTarget(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        (int lowest, int highest) = (parsed.GetValue(_lowest), parsed.GetValue(_highest));
        if (lowest > highest || lowest < SiteReader.MinLevel || highest > SiteReader.MaxLevel)
        {
            throw new UserException(
                $"--lowest must not be above --highest, and both must be from {SiteReader.MinLevel} to {SiteReader.MaxLevel}.");
        }

        string path = _target.Path(parsed);
        double? storeyM = _details.StoreyM(parsed);
        var floors = AssumedFloors.Stack(
            AssumedFloors.Between(lowest, highest), storeyM ?? AssumedFloors.UsualStoreyM, isGuess: storeyM is null);
        var site = _details.Apply(parsed, new Site { Name = Path.GetFileNameWithoutExtension(path), Floors = floors });
        SiteFile.Save(site, path);
        SiteSummary.Write(parsed.InvocationConfiguration.Output, site);
        SiteSummary.WriteSaved(
            parsed.InvocationConfiguration.Error, path, storeyM is null ? [AssumedFloors.Note(AssumedFloors.UsualStoreyM)] : []);
    }
}
