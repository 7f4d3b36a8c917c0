using Aed.Sites;

namespace Aed.Dispatch;

/// <summary>What may honestly be said of where a wearer is. Every output speaks from this, and null means not known.</summary>
internal sealed class WearerLocation
{
    /// <summary>Long enough to change floors.</summary>
    public const double StaleAfterS = 10;

    public static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(StaleAfterS);

    // The calf is some way above the floor, and floors are not quite flat.
    private const double WithinFloorSigmaM = 0.5;

    private readonly TimeSpan _age;

    public WearerLocation(WearerReport report, DateTimeOffset now)
    {
        var (site, reading) = (report.Site, report.Reading);
        var floor = reading.Floor is { } level ? site?.FindFloor(level) : null;
        _age = now - reading.MeasuredAt;
        FloorName = floor?.DisplayName ?? (reading.Floor is null ? null : $"{reading.Floor}");
        IsFloorCertain = FloorName is not null && reading.IsFloorCertain && !IsStale;
        Tracked = report.Position is { } at && site?.PlanFrame is { } frame && double.IsFinite(at.XM + at.YM + at.SigmaM)
            ? (frame.ToWgs84(at.XM, at.YM), at.SigmaM)
            : null;
        Building = site is { Position: { } middle, RadiusM: { } radiusM } ? (middle, radiusM) : null;
        Height = site?.Datum is { } datum && floor is not null ? HeightOf(site, datum, floor, reading.SigmaM) : null;
    }

    /// <summary>As the signs give it.</summary>
    public string? FloorName { get; }

    public bool IsFloorCertain { get; }

    public bool IsStale => _age >= StaleAfter;

    /// <summary>The position on the floor, with one standard deviation in each direction.</summary>
    public (GeoPoint Point, double SigmaM)? Tracked { get; }

    /// <summary>The circle that holds the whole building.</summary>
    public (GeoPoint Point, double RadiusM)? Building { get; }

    public EllipsoidHeight? Height { get; }

    /// <summary>For people, as in "Floor 3" or "Floor uncertain, probably 3".</summary>
    public string FloorInWords => (FloorName, IsStale) switch
    {
        (null, _) => "Floor unknown",
        (_, true) => $"Last known near floor {FloorName}, {_age.TotalSeconds:F0} s ago",
        _ => IsFloorCertain ? $"Floor {FloorName}" : $"Floor uncertain, probably {FloorName}",
    };

    /// <summary>A reading's own height is relative to wherever it began, so the floor gives the height in the building.</summary>
    private EllipsoidHeight HeightOf(Site site, EllipsoidHeight datum, Floor floor, double readingSigmaM)
    {
        double floorChoiceSigmaM = IsFloorCertain ? 0 : TallestAdjacentStoreyM(site, floor) / 2;
        double[] sigmasM = [datum.SigmaM, floor.HeightSigmaM ?? 0, WithinFloorSigmaM, readingSigmaM, floorChoiceSigmaM];
        return new EllipsoidHeight(datum.HeightM + floor.HeightM, Math.Sqrt(sigmasM.Sum(sigmaM => sigmaM * sigmaM)));
    }

    private static double TallestAdjacentStoreyM(Site site, Floor floor)
    {
        Floor?[] neighbours =
        [
            site.Floors.LastOrDefault(other => other.Level < floor.Level),
            site.Floors.FirstOrDefault(other => other.Level > floor.Level),
        ];
        return neighbours.Max(other => other is null ? null : (double?)Math.Abs(other.HeightM - floor.HeightM))
            ?? AssumedFloors.UsualStoreyM;
    }
}
