namespace Aed.Tracking.Space;

/// <summary>A running centre of mass.</summary>
internal struct WeightedMean
{
    private PlanPoint _sum;

    public double Weight { readonly get; private set; }

    public readonly PlanPoint Centre => _sum / Weight;

    public void Add(PlanPoint point, double weight)
    {
        _sum += point * weight;
        Weight += weight;
    }
}
