using Aed.Firmware.Protocol;
using Aed.Sites;
using Aed.Station.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Aed.Station.Web;

/// <summary>How the console is set up, and the building that it watches.</summary>
internal static class StationRoutes
{
    private const string Tag = "Station";
    private const string GeoJson = "application/geo+json";

    public static void Map(IEndpointRouteBuilder api, StationHost station)
    {
        var options = station.Options;
        var view = new StationView(
            ApiDescription.Version,
            (options.Profile ?? Profile.Lab).ToString().ToLowerInvariant(),
            options.IsSimulated,
            options.Site is null ? null : SiteView.Of(options.Site),
            WearerView.OldAfterS,
            WearerView.NoSignalAfterS,
            options.Web?.BrowserBluetooth is not null);

        api.MapGet("/station", () => view).Describe(Tag, "The profile, the site, and the ages at which a reading counts as old.");

        api.MapGet("/site", (string? wearer) => SiteView.Of(SiteOf(wearer)))
            .Describe(Tag, "The console's site, or the one that a wearer has entered.", Status404NotFound);

        api.MapGet("/site/floors/{level}/plan", (int level, string? wearer) =>
            {
                var plan = station.Buildings.Find(SiteOf(wearer))?.Plans.GetValueOrDefault(level);
                return TypedResults.Text(
                    plan?.ToGeoJson() ?? throw new NotFoundException($"Level {level} has no plan."), GeoJson);
            })
            .Produces<string>(contentType: GeoJson)
            .Describe(Tag, "A floor's plan, in metres.", Status404NotFound);

        Site SiteOf(string? wearerId) =>
            (wearerId is null ? options.Site : station.Situation.Use((roster, _) => roster.Get(wearerId).Site))
            ?? throw new NotFoundException("No site is known.");
    }
}

internal sealed record StationView(
    string Version, string Profile, bool IsSimulated, SiteView? Site, double OldAfterS, double NoSignalAfterS,
    bool UsesBrowserBluetooth);

internal sealed record SiteView(string Name, string? Address, string? Attribution, IReadOnlyList<FloorView> Floors)
{
    public static SiteView Of(Site site) => new(
        site.Name,
        site.Address?.ToString(),
        site.Attribution,
        [.. site.Floors.Select(FloorView.Of)]);
}

internal sealed record FloorView(int Level, string Label, double HeightM, bool HasPlan)
{
    public static FloorView Of(Floor floor) => new(floor.Level, floor.DisplayName, floor.HeightM, floor.PlanPath is not null);
}
