using Aed.Common;
using Aed.Link;
using Aed.Station.State;
using Microsoft.Data.Sqlite;

namespace Aed.Station.Storage;

/// <summary>Reads a log, which a console may be writing at the same time. Each call has its own connection.</summary>
internal sealed class LogReader(string dataFolder)
{
    public T Read<T>(Func<Database, T> read)
    {
        using var database = Database.OpenToRead(dataFolder);
        try
        {
            return read(database);
        }
        catch (SqliteException problem)
        {
            throw new UserException($"Cannot read {Database.PathIn(dataFolder)}: {problem.Message}", problem);
        }
    }

    /// <summary>Every wearer's readings, by wearer and then by time.</summary>
    public List<LoggedReading> ReadReadings(LogFilter filter) => Read(database => ReadReadings(database, filter).ToList());

    public static IEnumerable<LoggedReading> ReadReadings(Database database, LogFilter filter) => WearerTable.Read(database)
        .Where(wearer => filter.Includes(wearer.Id))
        .SelectMany(wearer => ReadingTable.Read(database, wearer.Id, filter.Start, filter.End));

    /// <summary>How much of a wearable's history need not be fetched again.</summary>
    public ResumePoint? FindResumePoint(string wearerId)
    {
        var last = Read(database => ReadingTable.FindNewest(database, wearerId))?.Reading;
        return last is { CompleteThrough: >= 0 } ? new ResumePoint(last.Boot, last.CompleteThrough) : null;
    }

    /// <summary>What the log holds up to a moment, or up to its end.</summary>
    public SavedState ReadSavedState(DateTimeOffset? moment = null) => Read(database =>
    {
        var until = moment ?? DateTimeOffset.MaxValue;
        var settings = WearerTable.Read(database);
        var lastReadings = settings.Select(wearer =>
            moment is null ? ReadingTable.FindNewest(database, wearer.Id) : ReadingTable.FindLast(database, wearer.Id, until));
        return new SavedState(
            settings,
            lastReadings.OfType<LoggedReading>().ToDictionary(last => last.Reading.WearerId),
            AlertTable.ReadLast(database, until).ToLookup(alert => alert.WearerId),
            JournalTable.FindLastEvacuation(database, until),
            [.. RawTable.ReadRecordings(database).Where(recording => recording.StoppedAt is null)]);
    });
}
