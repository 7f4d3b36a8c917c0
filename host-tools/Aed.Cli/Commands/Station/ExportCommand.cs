using System.CommandLine;
using System.Globalization;
using Aed.Common;
using Aed.Station.Export;
using Aed.Station.Storage;

namespace Aed.Cli.Commands.Station;

internal sealed class ExportCommand : AedCommand
{
    /// <summary>Year first only: 03/04 means different days in different countries.</summary>
    private static readonly string[] TimeFormats =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    private readonly Argument<string> _table = new("TABLE")
    {
        HelpName = "TABLE",
        Description =
            "readings, alerts, journal, wearers or raw. 'raw' is one wearer's sensor samples, as a recording for 'aed replay'.",
        DefaultValueFactory = _ => LogExport.Tables[0],
    };

    private readonly Option<string> _wearer = new("--wearer")
    {
        Description = "Only this wearer, by id or name.",
        HelpName = "WEARER",
    };
    private readonly Option<string> _from = new("--from")
    {
        Description = "Start, as 2026-03-14 or \"2026-03-14 21:30\". Local time, unless it ends in Z.",
        HelpName = "TIME",
    };
    private readonly Option<string> _to = new("--to") { Description = "End, written the same way.", HelpName = "TIME" };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write. By default, standard output.",
        HelpName = "FILE",
    };
    private readonly DataOption _data;

    public ExportCommand()
        : base(
            "export",
            "Write part of the log as CSV that is safe to open in a spreadsheet. A console may be running.",
            "aed export --out readings.csv",
            "aed export alerts --from 2026-03-01 --to 2026-04-01",
            "aed export raw --wearer \"Left calf\" --out walk.csv")
    {
        Add(_table.AcceptOnlyFromAmong([.. LogExport.Tables]));
        Add(_wearer);
        Add(_from);
        Add(_to);
        Add(_out);
        _data = new DataOption(this);
        SetAction(Run);
    }

    private static DateTimeOffset? TimeOf(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        var text when DateTimeOffset.TryParseExact(
            text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeLocal, out var time) => time,
        var text => throw new UserException(
            $"{option.Name} takes a time such as 2026-03-14 or \"2026-03-14 21:30\", not '{text}'."),
    };

    private void Run(ParseResult parsed)
    {
        string folder = _data.Of(parsed);
        var filter = new LogFilter(parsed.GetValue(_wearer), TimeOf(parsed, _from), TimeOf(parsed, _to));
        var export = new LogExport(new LogReader(folder), parsed.GetValue(_table)!, filter);
        if (parsed.GetValue(_out) is not { } path)
        {
            export.WriteTo(parsed.BulkOutput());
        }
        else if (path.Length == 0
            || Path.GetFullPath(path).StartsWith(Database.PathIn(folder), StringComparison.OrdinalIgnoreCase))
        {
            throw new UserException("--out must name a file other than the log itself.");
        }
        else
        {
            AtomicFile.Write(path, export.WriteTo);
        }
    }
}
