namespace Aed.StrideTraining.Examples;

/// <summary>Strides from recordings of real shanks, and from distorted copies of them.</summary>
internal static class RealStrides
{
    private const int DistortedCopies = 8;

    /// <summary>
    /// Level strides this close to a flight are drawn along with it, so that the shares of its ends come out unbiased.
    /// </summary>
    private const double NearS = 1;

    /// <summary>A stride changes height in mid-swing, so this middle part of it decides its share.</summary>
    private const double DecidingShare = 1.0 / 3;

    public static IEnumerable<Example> Find(RealWalk walk, Random random)
    {
        for (int copy = 0; copy <= DistortedCopies; copy++)
        {
            var distortion = copy == 0 ? null : Distortion.Draw(random);
            foreach (var (features, startS, endS) in Example.FindStrides(distortion?.Apply(walk.Samples) ?? walk.Samples))
            {
                double stretch = distortion?.Stretch ?? 1;
                var (terrain, share) = Label(walk.Flights, startS / stretch, endS / stretch);
                yield return new Example(walk.Wearer, IsAugmented: copy > 0, features, terrain, share);
            }
        }
    }

    private static (Terrain Terrain, float StairShare) Label(Flight[] flights, double startS, double endS)
    {
        double OverlapS(Flight flight) => Math.Min(endS, flight.EndS) - Math.Max(startS, flight.StartS);

        if (flights.MaxBy(OverlapS) is not { } nearest || OverlapS(nearest) <= -NearS)
        {
            return (Terrain.Level, 0);
        }

        double pastMiddle = (OverlapS(nearest) / (endS - startS)) - 0.5;
        return (nearest.IsUp ? Terrain.Up : Terrain.Down, (float)Math.Clamp(0.5 + (pastMiddle / DecidingShare), 0, 1));
    }
}
