using Aed.Common;
using Aed.Station.Export;
using Aed.Station.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

/// <summary>The past: the incident log, playback, the chart's heights, and downloads.</summary>
internal static class LogRoutes
{
    private const string Tag = "Log";
    private const int ListLimit = 100;

    public static void Map(IEndpointRouteBuilder api, StationHost station)
    {
        var routes = api.MapGroup("/log");
        var log = station.Log;
        var playback = new Playback(log, station.Sites);

        routes.MapGet("/journal", async (DateTimeOffset? to) =>
            {
                await CatchUpAsync(station);
                return log.Read(
                    database => JournalTable.ReadNewestFirst(database, new LogFilter(To: to)).Take(ListLimit).ToList());
            })
            .Describe(Tag, "The last 100 lines of the incident log, newest first.");

        routes.MapPost("/notes", async (Note note) =>
            {
                await station.Actions.AddNoteAsync(note.Text, note.WearerId, note.By);
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Adds a note to the incident log.", Status400BadRequest, Status507InsufficientStorage);

        routes.MapGet("/incidents", () => playback.ListIncidents(ListLimit))
            .Describe(Tag, "When the log begins, and its last 100 alerts and evacuations.");

        routes.MapGet("/snapshot", (DateTimeOffset at) => playback.TakeSnapshot(at))
            .Describe(Tag, "The situation at a past moment, back-filled readings included.");

        routes.MapGet("/heights", (string[] wearer, DateTimeOffset from, DateTimeOffset to) =>
                playback.ReadHeights(wearer, from, to))
            .Describe(
                Tag, "Height against time for up to 12 wearers over up to an hour, thinned for a chart.", Status400BadRequest);

        routes.MapGet("/recordings", async () =>
            {
                await CatchUpAsync(station);
                return log.Read(database => RawTable.ReadRecordings(database).Take(ListLimit).ToList());
            })
            .Describe(Tag, "The last 100 raw recordings, newest first.");

        routes.MapGet(
                "/export/{table}",
                async (string table, string? wearer, DateTimeOffset? from, DateTimeOffset? to, HttpResponse response) =>
                {
                    await CatchUpAsync(station);
                    Download(log, table, new LogFilter(wearer, from, to), response);
                })
            .Produces<string>(contentType: "text/csv")
            .Describe(Tag, $"One of {string.Join(", ", LogExport.Tables)}, as CSV.", Status400BadRequest);
    }

    // The page asks as soon as it hears of a change, which may be a moment before that is on disk.
    private static async Task CatchUpAsync(StationHost station) =>
        await station.FlushAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void Download(LogReader log, string table, LogFilter filter, HttpResponse response)
    {
        if (!LogExport.Tables.Contains(table))
        {
            throw new UserException($"There is no table '{table}'. Choose from {string.Join(", ", LogExport.Tables)}.");
        }

        // SQLite reads synchronously, and streaming keeps memory flat.
        response.HttpContext.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        var export = new LogExport(log, table, filter);
        response.ContentType = "text/csv; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=aed-{table}.csv";
        export.WriteTo(response.Body);
    }
}

internal sealed record Note(string? Text, string? WearerId = null, string? By = null);
