using System.CommandLine;
using Aed.Common;
using Aed.Link;
using Aed.Station.Storage;

namespace Aed.Cli.Commands.Station;

internal sealed class LogDeleteCommand : AedCommand
{
    private readonly Argument<string> _wearer = new("WEARER")
    {
        Description = "An id or a name, as 'aed export wearers' lists them.",
    };
    private readonly Option<bool> _yes = new("--yes") { Description = "Go ahead. This cannot be undone." };
    private readonly DataOption _data;

    public LogDeleteCommand()
        : base(
            "delete", "Erase all that the log holds about one wearer. While a console runs, do it from its page.",
            "aed log delete \"Room 12\" --yes")
    {
        Add(_wearer);
        Add(_yes);
        _data = new DataOption(this);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task RunAsync(ParseResult parsed)
    {
        string folder = _data.Of(parsed);
        var wearer = WearerTable.Resolve(new LogReader(folder).Read(WearerTable.Read), parsed.GetValue(_wearer)!);
        string whose = WearerTable.List([wearer]);
        if (!parsed.GetValue(_yes))
        {
            throw new UserException(
                $"This would erase the name, readings, recordings and alerts of {whose} for good. Add --yes to do it.");
        }

        await using var log = LogWriter.Open(folder, parsed.InvocationConfiguration.Error.WriteLine);
        await Deletion.ThinOutAsync(log, wearer.Id);
        log.Erase(new Erasure(wearer.Id, TimeProvider.System.GetUtcNow()));
        await log.FlushAsync();
        await parsed.InvocationConfiguration.Output.WriteLineAsync($"Erased {whose}.");
    }
}
