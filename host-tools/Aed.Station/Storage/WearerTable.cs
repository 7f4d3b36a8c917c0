using System.Globalization;
using Aed.Common;
using Aed.Station.State;

namespace Aed.Station.Storage;

internal static class WearerTable
{
    public static void Save(Database database, WearerSettings wearer) => database.Execute(
        "INSERT OR REPLACE INTO wearers VALUES (?1, ?2, ?3, ?4)",
        wearer.Id, wearer.Number, wearer.Name, string.Join(' ', wearer.RestrictedFloors));

    public static List<WearerSettings> Read(Database database) =>
        [.. database.Query("SELECT * FROM wearers ORDER BY number", Map)];

    /// <summary>Finds the one wearer with this id or, failing that, this name.</summary>
    public static WearerSettings Resolve(List<WearerSettings> wearers, string idOrName) =>
        wearers.Find(wearer => wearer.Id == idOrName)
        ?? wearers.FindAll(wearer => wearer.Name == idOrName) switch
        {
            [var only] => only,
            [] => throw new NotFoundException($"The log has no wearer '{idOrName}'. It has: {List(wearers)}."),
            var several => throw new UserException($"Several wearers are called '{idOrName}'. Give an id: {List(several)}."),
        };

    public static string List(List<WearerSettings> wearers)
    {
        const int ListLimit = 20;
        var shown = wearers.Take(ListLimit).Select(wearer => wearer.Name is null ? wearer.Id : $"{wearer.Id} ({wearer.Name})");
        return wearers.Count == 0 ? "none" : string.Join(", ", shown) + (wearers.Count > ListLimit ? " and more" : "");
    }

    private static WearerSettings Map(Row row) => new(row.Text("wearer"), row.Int("number"))
    {
        Name = row.TextOrNull("name"),
        RestrictedFloors =
        [
            .. row.Text("restricted_floors").Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(level => int.Parse(level, CultureInfo.InvariantCulture)),
        ],
    };
}
