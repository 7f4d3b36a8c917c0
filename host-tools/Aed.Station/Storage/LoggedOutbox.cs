using Aed.Dispatch;

namespace Aed.Station.Storage;

/// <summary>Keeps undelivered messages in the log, where they are as safe as the alerts that they tell of.</summary>
internal sealed class LoggedOutbox(LogReader reader, LogWriter writer) : IOutbox
{
    public IReadOnlyList<Letter> ReadAll() =>
        reader.Read(database => database.Query("SELECT * FROM outbox ORDER BY rowid", Map).ToList());

    public void Add(Letter letter) => writer.Change(database => database.Execute(
        "INSERT INTO outbox VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
        letter.Id, letter.WearerId, letter.AlertId, letter.At, letter.Subject, letter.Body));

    public void Remove(Letter letter) =>
        writer.Change(database => database.Execute("DELETE FROM outbox WHERE id = ?1", letter.Id));

    private static Letter Map(Row row) =>
        new(row.Text("id"), row.Text("wearer"), row.Text("alert"), row.Time("at_ms"), row.Text("subject"), row.Text("body"));
}
