using System.Numerics;
using Aed.Link;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

internal static class WearerRoutes
{
    private const string Tag = "Wearers";

    public static void Map(IEndpointRouteBuilder api, StationHost station)
    {
        var wearers = api.MapGroup("/wearers");
        var (situation, actions) = (station.Situation, station.Actions);

        api.MapGet("/wearers", () => situation.TakeSnapshot().Wearers).Describe(Tag, "Every wearer's newest reading.");

        wearers.MapGet("/{id}", (string id) => situation.Use((roster, now) => roster.ViewOf(roster.GetShown(id), now)))
            .Describe(Tag, "One wearer's newest reading.", Status404NotFound);

        wearers.MapPatch("/{id}", async (string id, WearerChange change) =>
            {
                situation.Change((roster, _) => roster.Get(id));
                await actions.ConfigureAsync(id, change.Name, change.RestrictedFloors);
                return TypedResults.NoContent();
            })
            .Describe(
                Tag, "Names a wearer, or sets the floors that they should not be on.", Status400BadRequest, Status404NotFound);

        wearers.MapDelete("/{id}", async (string id) =>
            {
                await actions.DeleteWearerAsync(id);
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Erases everything held about a wearer.", Status404NotFound);

        wearers.MapPut("/{id}/floor", async (string id, FloorChange change) =>
            {
                (await actions.SetFloorAsync(id, change.Level, change.By)).ThrowUnlessAccepted();
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Tells the wearable which floor it is on.", Status400BadRequest, Status404NotFound, Status409Conflict);

        wearers.MapPost("/{id}/zero", async (string id) =>
            {
                (await actions.ZeroAsync(id)).ThrowUnlessAccepted();
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Counts height from where the wearer is now.", Status404NotFound, Status409Conflict);

        wearers.MapPut("/{id}/recording", async (string id, RecordingChange change) =>
            {
                await actions.SetRecordingAsync(id, change.IsOn);
                return TypedResults.NoContent();
            })
            .Describe(Tag, "Starts or stops recording the raw stream.", Status404NotFound);

        wearers.MapGet("/{id}/raw", (string id) =>
                situation.Use((roster, _) => roster.Get(id).RecentRaw.Select(RawView.Of).ToList()))
            .Describe(Tag, "The last five seconds of the raw stream.", Status404NotFound);
    }
}

/// <summary>What is left out stays as it is. An empty name removes the name.</summary>
internal sealed record WearerChange(string? Name = null, IReadOnlyList<int>? RestrictedFloors = null);

internal sealed record FloorChange(int Level, string? By = null);

internal sealed record RecordingChange(bool IsOn);

internal sealed record RawView(
    double UptimeS, float[] AccelerationMps2, float[] AngularRateRadps, float[]? MagneticFieldUt,
    double? PressurePa, bool IsInStance)
{
    public static RawView Of(RawSample sample) => new(
        sample.UptimeS,
        Axes(sample.AccelerationMps2),
        Axes(sample.AngularRateRadps),
        sample.MagneticFieldUt is { } field ? Axes(field) : null,
        sample.PressurePa,
        sample.IsInStance);

    private static float[] Axes(Vector3 vector) => [vector.X, vector.Y, vector.Z];
}
