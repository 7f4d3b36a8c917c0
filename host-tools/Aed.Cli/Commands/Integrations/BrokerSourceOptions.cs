using System.CommandLine;
using Aed.Common;
using Aed.Gateway;
using Aed.Sites;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The options by which a console follows gateways.</summary>
internal sealed class BrokerSourceOptions
{
    private readonly BrokerOptions _broker;
    private readonly Option<string[]> _sites = new("--broker-site")
    {
        Description = "The id of a site whose gateways to follow; repeatable. Default: the one in --site, or else all.",
        HelpName = "ID",
    };

    public BrokerSourceOptions(Command command)
    {
        _broker = new BrokerOptions(command, "broker", "Take wearers from the gateways on this MQTT broker");
        command.Add(_sites);
    }

    /// <param name="dataFolder">Holds the console's log, beside which its place in each spool is kept.</param>
    /// <returns>Null where no broker is named.</returns>
    public BrokerSource? Open(ParseResult parsed, Site? site, string? dataFolder, TimeProvider time, Action<string> report)
    {
        string[] siteIds = [.. (parsed.GetValue(_sites) ?? []).Select(id => SiteId.Check(id, _sites.Name))];
        if (_broker.Read(parsed) is not { } settings)
        {
            return siteIds.Length == 0 ? null : throw new UserException($"{_sites.Name} needs --broker.");
        }

        var source = new BrokerSourceSettings(settings)
        {
            SiteIds = siteIds.Length == 0 && site is not null ? [site.Id] : siteIds,
            ProgressPath = dataFolder is null ? null : Path.Combine(dataFolder, "gateways.json"),
            Report = report,
        };
        return new BrokerSource(source, time);
    }
}
