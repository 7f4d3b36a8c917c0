using System.Runtime.InteropServices;

namespace Aed.Tracking.Fusion;

/// <summary>Groups particles by the peak of density that each climbs to. They climb in bins, so the cost is linear.</summary>
internal static class MeanShift
{
    private const double BandwidthM = 3;
    private const double KernelSigmaM = 2;
    private const double SettledM = 0.1;
    private const int MostShifts = 20;
    private const double DominantShare = 0.7;
    private const double TinyShare = 0.05;

    /// <summary>Heaviest first.</summary>
    public static List<WeightedMean> Cluster(ReadOnlySpan<Particle> particles)
    {
        Dictionary<Cell, WeightedMean> bins = [];
        foreach (ref readonly var particle in particles)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(bins, Cell.Of(particle.At, BandwidthM), out _)
                .Add(particle.At, particle.Weight);
        }

        Dictionary<Cell, (PlanPoint Peak, WeightedMean Members)> clusters = [];
        foreach (var bin in bins.Values.OrderByDescending(bin => bin.Weight))
        {
            var peak = Climb(bin.Centre, bins);
            var home = Cell.Of(peak, BandwidthM);
            home = home.Around(1).FirstOrDefault(
                cell => clusters.TryGetValue(cell, out var other) && other.Peak.DistanceM(peak) < BandwidthM, home);
            clusters.TryAdd(home, (peak, default));
            CollectionsMarshal.GetValueRefOrNullRef(clusters, home).Members.Add(bin.Centre, bin.Weight);
        }

        return [.. clusters.Values.Select(cluster => cluster.Members).OrderByDescending(members => members.Weight)];
    }

    /// <summary>Lin's estimate: the heaviest cluster if it dominates, and otherwise all but the tiny ones.</summary>
    public static PlanPoint CentreOf(List<WeightedMean> clusters)
    {
        var chosen = clusters[0];
        foreach (var cluster in clusters.Skip(1)
            .Where(cluster => clusters[0].Weight < DominantShare && cluster.Weight > TinyShare))
        {
            chosen.Add(cluster.Centre, cluster.Weight);
        }

        return chosen.Centre;
    }

    private static PlanPoint Climb(PlanPoint point, Dictionary<Cell, WeightedMean> bins)
    {
        for (int shift = 0; shift < MostShifts; shift++)
        {
            WeightedMean window = default;
            foreach (var cell in Cell.Of(point, BandwidthM).Around(1))
            {
                if (bins.TryGetValue(cell, out var bin))
                {
                    double closeness = Math.Exp(-(bin.Centre - point).SquaredLengthM2 / (2 * KernelSigmaM * KernelSigmaM));
                    window.Add(bin.Centre, bin.Weight * closeness);
                }
            }

            if (window.Weight <= 0 || window.Centre.DistanceM(point) < SettledM)
            {
                break;
            }

            point = window.Centre;
        }

        return point;
    }
}
