using System.CommandLine;
using Aed.Common;
using Aed.Sites;

namespace Aed.Cli.Commands.Sites;

internal sealed class CheckSiteCommand : AedCommand
{
    private readonly Argument<string> _site = new("SITE") { Description = "A site file." };
    private readonly Option<string?> _plot = new("--plot")
    {
        Description = "Draws the floor plans, as .png or .svg.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _strict = new("--strict") { Description = "Fail on warnings too." };

    public CheckSiteCommand()
        : base("check", "Check a site and its plans, and say what it lacks.", "aed site check site.json --plot floors.png")
    {
        Add(_site);
        Add(_plot);
        Add(_strict);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (output, messages) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        var plotFile = parsed.GetValue(_plot) is { } plotPath ? new PlotFile(plotPath) : null;
        string path = parsed.GetRequiredValue(_site);
        var warnings = new List<string>();
        var site = SiteFile.Load(path, warnings.Add);
        var plans = site.Floors.Where(floor => floor.PlanPath is not null)
            .ToDictionary(floor => floor.Level, floor => FloorPlan.Load(floor.PlanPath!));
        warnings.AddRange(SiteReview.Warnings(site));

        SiteSummary.Write(output, site, plans);
        SiteReview.Gaps(site).ToList().ForEach(output.WriteLine);
        warnings.ForEach(warning => messages.WriteLine($"warning: {warning}"));
        if (plotFile is not null)
        {
            var drawing = plans.Count > 0
                ? new SitePlot(site, plans)
                : throw new UserException($"{path} has no floor plans to draw.");
            plotFile.Save(drawing.Draw(), SitePlot.WidthPx, drawing.HeightPx);
        }

        if (warnings.Count > 0 && parsed.GetValue(_strict))
        {
            throw new UserException($"{path} is valid, but {_strict.Name} allows no warnings.");
        }

        output.WriteLine($"{path} is valid.");
    }
}
