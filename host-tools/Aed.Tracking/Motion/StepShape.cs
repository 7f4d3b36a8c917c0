namespace Aed.Tracking.Motion;

/// <summary>What the step-length models need to know of one step's vertical acceleration.</summary>
/// <param name="BounceM">How far the body rose and fell.</param>
internal readonly record struct StepShape(double DurationS, double RangeMps2, double MeanMagnitudeMps2, double BounceM)
{
    public static StepShape Of(IReadOnlyCollection<(double DtS, double VerticalMps2)> samples)
    {
        double durationS = samples.Sum(sample => sample.DtS);
        return new StepShape(
            durationS,
            samples.Max(sample => sample.VerticalMps2) - samples.Min(sample => sample.VerticalMps2),
            samples.Sum(sample => Math.Abs(sample.VerticalMps2) * sample.DtS) / durationS,
            Bounce(samples, durationS));
    }

    private static double Bounce(IReadOnlyCollection<(double DtS, double Value)> accelerations, double durationS)
    {
        var heights = IntegrateCycle(IntegrateCycle(accelerations, durationS), durationS);
        return heights.Max(height => height.Value) - heights.Min(height => height.Value);
    }

    /// <summary>A step ends at the speed and height it began with, so the mean is drift and is removed.</summary>
    private static List<(double DtS, double Value)> IntegrateCycle(
        IReadOnlyCollection<(double DtS, double Value)> rates, double durationS)
    {
        double mean = rates.Sum(rate => rate.Value * rate.DtS) / durationS;
        double sum = 0;
        return [.. rates.Select(rate => (rate.DtS, sum += (rate.Value - mean) * rate.DtS))];
    }
}
