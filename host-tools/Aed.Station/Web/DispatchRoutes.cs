using Aed.Dispatch;
using Aed.Sites;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

/// <summary>What an emergency call needs: which building a wearer went into, and their location in the standard form.</summary>
internal static class DispatchRoutes
{
    private const string Tag = "Dispatch";

    public static void Map(IEndpointRouteBuilder api, StationHost station)
    {
        api.MapGet("/wearers/{id}/pidf-lo", (string id) =>
                TypedResults.Text(
                    PidfLo.Write(station.Situation.ReportOn(id), station.Options.Time.GetUtcNow()), PidfLo.MediaType))
            .Produces<string>(contentType: PidfLo.MediaType)
            .Describe(Tag, "The wearer's location as PIDF-LO.", Status404NotFound);

        api.MapPost("/directory/lookup", (GpsFix fix) => LookUpAsync(station, fix))
            .Describe(
                Tag,
                "The entrance nearest to a last GPS fix. Anchors the wearer there, if one is named and the match is clear.",
                Status400BadRequest, Status404NotFound, Status409Conflict);
    }

    private static async Task<LookupView> LookUpAsync(StationHost station, GpsFix fix)
    {
        if (fix.WearerId is not null)
        {
            station.Situation.Change((roster, _) => roster.Get(fix.WearerId));
        }

        var match = station.Sites.Directory.FindNearest(new GeoPoint(fix.Latitude, fix.Longitude), fix.RangeM, fix.AccuracyM);
        if (match is null)
        {
            return new LookupView("none");
        }

        string result = match.IsAmbiguous ? "ambiguous" : "found";
        if (fix.WearerId is not null && !match.IsAmbiguous)
        {
            (await station.Entrances.AnchorAsync(fix.WearerId, match.Site, match.Entrance)).ThrowUnlessAccepted();
            result = "anchored";
        }

        var (level, position, name) = match.Entrance;
        var entrance = new EntranceView(name, level, position.LatitudeDeg, position.LongitudeDeg, Math.Round(match.DistanceM, 1));
        return new LookupView(result, SiteView.Of(match.Site), entrance);
    }
}

internal sealed record GpsFix(
    double Latitude, double Longitude, double AccuracyM = 0, double RangeM = 100, string? WearerId = null);

/// <param name="Result">"none", "ambiguous", "found" or "anchored".</param>
internal sealed record LookupView(string Result, SiteView? Site = null, EntranceView? Entrance = null);

internal sealed record EntranceView(string? Name, int Level, double Latitude, double Longitude, double DistanceM);
