using Aed.Common;
using Aed.Link;
using Aed.Station.Storage;

namespace Aed.Station.State;

internal sealed class ConsoleLog(Situation situation, LogReader reader, LogWriter writer) : IConsoleLog
{
    public bool HasRoom => writer.HasRoom;

    public bool IsWhole => writer.Problem is null;

    public void Note(string message) =>
        situation.Change((roster, now) => roster.Record(new JournalEntry(now, "gateways", message)));

    public IReadOnlyList<Erasure> ReadErasures()
    {
        try
        {
            return reader.Read(ErasureTable.Read);
        }
        catch (UserException)
        {
            // The disk is in trouble, which the writer reports. Alarms go on, and this is asked again soon.
            return [];
        }
    }
}
