using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

internal static class AlertRoutes
{
    private const string Tag = "Alerts";

    public static void Map(IEndpointRouteBuilder api, StationHost station)
    {
        api.MapGet("/alerts", () => station.Situation.TakeSnapshot().Board!.Alerts)
            .Describe(Tag, "The open alerts, most urgent first.");

        api.MapPost("/alerts/{id}/acknowledge", (string id, Responder? responder) =>
                station.Actions.AcknowledgeAsync(id, responder?.By))
            .Describe(
                Tag, "Records who is responding. Answers once that is on disk.", Status404NotFound, Status507InsufficientStorage);

        api.MapPost("/alerts/{id}/clear", (string id, Responder? responder) => station.Actions.ClearAsync(id, responder?.By))
            .Describe(Tag, "Closes an alert, and silences the wearable.", Status404NotFound, Status507InsufficientStorage);

        api.MapPut("/evacuation", async (EvacuationChange change) =>
            {
                await station.Actions.SetEvacuationAsync(change.IsOrdered, change.By);
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Gives or withdraws the order to leave. Each wearer's evacuation field follows its delivery.");
    }
}

/// <summary>The care profile requires the name.</summary>
internal sealed record Responder(string? By = null);

internal sealed record EvacuationChange(bool IsOrdered, string? By = null);
