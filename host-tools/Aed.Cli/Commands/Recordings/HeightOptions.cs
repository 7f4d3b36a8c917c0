using System.CommandLine;
using Aed.Carried;
using Aed.Common;
using Aed.Firmware;
using Aed.Replay;
using Aed.Sites;

namespace Aed.Cli.Commands.Recordings;

/// <summary>The options that choose a height method: where the sensor was, and which method to run.</summary>
internal sealed class HeightOptions
{
    private const string Calf = "calf";
    private const string Carried = "carried";

    private readonly Option<string> _mount = new("--mount")
    {
        Description = "Where the sensor was: strapped to the calf, or a phone carried anyhow.",
        DefaultValueFactory = _ => Calf,
    };

    private readonly Option<string> _method = new("--method")
    {
        Description = $"On the calf: {string.Join(", ", Names.Methods)}. Carried: {string.Join(", ", CarriedTracker.Methods)}.",
        HelpName = "NAME",
        DefaultValueFactory = _ => Names.Methods[0],
    };

    public HeightOptions(Command command)
    {
        _mount.AcceptOnlyFromAmong(Calf, Carried);
        command.Options.Add(_mount);
        command.Options.Add(_method);
    }

    public bool IsCalf(ParseResult parsed) => parsed.GetValue(_mount) == Calf;

    public string Describe(ParseResult parsed) => $"{parsed.GetValue(_mount)}, {parsed.GetValue(_method)}";

    public IHeightTracker CreateTracker(ParseResult parsed, Site? site, int? floorLevel)
    {
        string name = parsed.GetRequiredValue(_method);
        if (!IsCalf(parsed))
        {
            return new CarriedTracker(name, site, floorLevel);
        }

        var method = Names.ParseMethod(name)
            ?? throw new UserException(
                $"There is no method '{name}' for --mount {Calf}. Use one of {string.Join(", ", Names.Methods)}.");
        return new CalfTracker(method, site, floorLevel);
    }
}
