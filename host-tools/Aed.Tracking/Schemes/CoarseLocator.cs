using Aed.Recordings;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Schemes;

/// <summary>Jäger's coarse localisation: which floor the radios sound like, and whether the sky is in view.</summary>
internal sealed class CoarseLocator(ContextMap map)
{
    private const double LeastSimilarity = 0.6;
    private const double LeastLead = 0.05;
    private const double OutdoorAccuracyM = 8;
    private const double MemoryS = 5;

    private readonly Dictionary<(Context Context, RadioKind Kind), (double TimeS, double Similarity)> _matches = [];
    private double _skyTimeS = double.NegativeInfinity;

    public void Add(RadioScan scan, IEnumerable<Context> candidates)
    {
        foreach (var context in candidates)
        {
            _matches[(context, scan.Kind)] = (scan.TimeS, map.Match(context, scan)?.Similarity ?? 0);
        }
    }

    public void Add(GnssFix fix)
    {
        if (fix.AccuracyM is > 0 and <= OutdoorAccuracyM)
        {
            _skyTimeS = fix.TimeS;
        }
    }

    public bool SeesSky(double timeS) => timeS - _skyTimeS < MemoryS;

    /// <summary>The one floor among the candidates that recent scans fit, if one stands out.</summary>
    public Context? FloorHeard(double timeS, IReadOnlyCollection<Context> candidates)
    {
        var ranked = _matches
            .Where(match => timeS - match.Value.TimeS < MemoryS && candidates.Contains(match.Key.Context))
            .GroupBy(match => match.Key.Context, match => match.Value.Similarity)
            .Select(floor => (Context: floor.Key, Similarity: floor.Max()))
            .OrderByDescending(floor => floor.Similarity)
            .ToList();
        bool standsOut = ranked.Count > 0 && ranked[0].Similarity >= LeastSimilarity
            && (ranked.Count == 1 || ranked[0].Similarity - ranked[1].Similarity >= LeastLead);
        return standsOut ? ranked[0].Context : null;
    }
}
