using Aed.Recordings;
using Aed.Tracking.Radio;

namespace Aed.Tracking.Schemes;

/// <summary>Jäger's coarse localisation: which floor the radios sound like, and whether the sky is in view.</summary>
internal sealed class CoarseLocator(ContextMap map)
{
    private const double LeastSimilarity = 0.6;
    private const double SureSimilarity = 0.8;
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

    /// <summary>Receivers claim good fixes inside some buildings too, so a close match to a survey overrules them.</summary>
    public bool SeesSky(double timeS) =>
        timeS - _skyTimeS < MemoryS
        && !_matches.Values.Any(match => timeS - match.TimeS < MemoryS && match.Similarity >= SureSimilarity);

    /// <summary>The floors among the candidates that recent scans fit about as well as any: one, if it stands out.</summary>
    public List<Context> FloorsHeard(double timeS, IReadOnlyCollection<Context> candidates)
    {
        var floors = _matches
            .Where(match => timeS - match.Value.TimeS < MemoryS && candidates.Contains(match.Key.Context))
            .GroupBy(match => match.Key.Context, match => match.Value.Similarity)
            .Select(floor => (Context: floor.Key, Similarity: floor.Max()))
            .ToList();
        double best = floors.Select(floor => floor.Similarity).DefaultIfEmpty().Max();
        return best < LeastSimilarity
            ? []
            : [.. floors.Where(floor => best - floor.Similarity < LeastLead).Select(floor => floor.Context)];
    }
}
