using Aed.Dispatch;
using Aed.Link;
using Aed.Sites;

namespace Aed.Integrations.Tests;

internal static class Examples
{
    public const string WearerId = "02AED0000001";

    public static readonly DateTimeOffset Now = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    public static readonly Site BareSite = new()
    {
        Name = "Drill tower",
        Floors =
        [
            new Floor { Level = 0, HeightM = 0, Label = "G" },
            new Floor { Level = 1, HeightM = 4 },
            new Floor { Level = 2, HeightM = 7, Label = "2A" },
        ],
    };

    public static readonly Site Site = BareSite with
    {
        Address = new CivicAddress
        {
            Country = "US",
            Region = "NY",
            County = "Kings",
            City = "New York",
            Street = "Test Street",
            HouseNumber = "12",
            PostalCode = "11201",
        },
        Position = new GeoPoint(40.7, -74),
        RadiusM = 30,
        Datum = new EllipsoidHeight(-20, 1),
        PlanFrame = new PlanFrame(new GeoPoint(40.7, -74), BearingDeg: 90),
    };

    /// <summary>A page's first code block in this language.</summary>
    public static string FromManual(string page, string language) =>
        File.ReadAllText(Repository.PathOf($"docs/{page}")).Split($"```{language}\n")[1].Split("```")[0];

    public static Reading Reading(long sequence = 0) => new()
    {
        WearerId = WearerId,
        Boot = 1,
        Sequence = sequence,
        HeardAt = Now,
        MeasuredAt = Now,
        HeightM = 3.1,
        SigmaM = 0.4,
        Floor = 2,
        IsFloorCertain = true,
    };

    public static LinkChange Link(bool isConnected) => new() { WearerId = WearerId, HeardAt = Now, IsConnected = isConnected };

    public static WearerReport Report() => new("Engine 1 nozzle", Reading(), Site) { BatteryPercent = 80 };

    public static AlertReport Alert(string state = "raised", string id = "1") =>
        new(id, "fall", state, Now, Now, Report() with { OpenAlerts = state == "cleared" ? [] : ["fall"] });
}
