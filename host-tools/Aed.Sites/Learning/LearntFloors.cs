using Aed.Common;

namespace Aed.Sites.Learning;

/// <summary>Puts the floors learnt from a walk into a site.</summary>
internal static class LearntFloors
{
    // For a floor that was passed, and spaced between those that were measured.
    private const double UnvisitedSigmaM = 0.7;
    private const int Decimals = 2;

    /// <summary>Adds the levels that the walk passed, evenly spaced.</summary>
    public static Site NewSite(string name, IReadOnlyList<Floor> learnt)
    {
        var levels = AssumedFloors.Between(learnt[0].Level, learnt[^1].Level);
        var site = new Site { Name = name, Floors = AssumedFloors.Stack(levels, AssumedFloors.UsualStoreyM, isGuess: false) };
        return Apply(site, learnt, datumLevel: learnt.MinBy(floor => Math.Abs(floor.Level))!.Level);
    }

    /// <summary>
    /// The learnt floor nearest the site's datum keeps its height, so the ellipsoid height stays true.
    /// Floors that were passed keep their proportions, and those beyond the walk move with the nearest.
    /// </summary>
    public static Site Into(Site site, IReadOnlyList<Floor> learnt)
    {
        if (learnt.FirstOrDefault(floor => site.FindFloor(floor.Level) is null) is { } unknown)
        {
            throw new UserException(
                $"The walk reaches level {unknown.Level}, which {site.Name} lacks. Check --floor or --levels.");
        }

        return Apply(site, learnt, learnt.MinBy(floor => Math.Abs(site.FindFloor(floor.Level)!.HeightM))!.Level);
    }

    private static Site Apply(Site site, IReadOnlyList<Floor> learnt, int datumLevel)
    {
        double OldM(Floor floor) => site.FindFloor(floor.Level)!.HeightM;
        var datum = learnt.Single(floor => floor.Level == datumLevel);
        double shiftM = OldM(datum) - datum.HeightM;

        Floor Update(Floor floor)
        {
            var below = learnt.LastOrDefault(other => other.Level <= floor.Level) ?? learnt[0];
            var above = learnt.FirstOrDefault(other => other.Level >= floor.Level) ?? learnt[^1];
            double stretch = above == below ? 1 : (above.HeightM - below.HeightM) / (OldM(above) - OldM(below));
            double heightM = Math.Round(shiftM + below.HeightM + ((floor.HeightM - OldM(below)) * stretch), Decimals);
            if (below.Level != floor.Level)
            {
                return floor with { HeightM = heightM, HeightSigmaM = Math.Max(floor.HeightSigmaM ?? 0, UnvisitedSigmaM) };
            }

            // A height is as sure as the climb between it and the datum, whichever of the two the walk began on.
            double? sigmaM = below == datum ? floor.HeightSigmaM : Math.Max(below.HeightSigmaM ?? 0, datum.HeightSigmaM ?? 0);
            return floor with { HeightM = heightM, HeightSigmaM = sigmaM, Landings = floor.Landings ?? below.Landings };
        }

        return site with { Floors = [.. site.Floors.Select(Update)] };
    }
}
