namespace Aed.Tracking.Motion;

internal enum StepLengthModel
{
    /// <summary>A root of the acceleration's range (Weinberg).</summary>
    Range,

    /// <summary>The leg as an inverted pendulum (Zijlstra and Hof).</summary>
    Pendulum,

    /// <summary>Mean magnitude, range and duration (Bylemans).</summary>
    Mean,

    /// <summary>Mostly the cadence. The best for steady walking at changing speeds, and poor for dawdling.</summary>
    Cadence,
}

/// <summary>How one person's steps are found and measured.</summary>
internal sealed record Gait
{
    private const double RangeGain = 0.42;
    private const double RangeRoot = 4;
    private const double PendulumGain = 2.3;
    private const double MeanGain = 0.1;
    private const double MeanRoot = 1.3;
    private const double MeanNumerator = 50;
    private const double CadenceGain = 0.65;
    private const double UsualStepS = 0.55;
    private const double CadenceRangeRoot = 10;

    /// <summary>A weaker step than this is a shuffle, whatever its cadence.</summary>
    private const double FullStepRangeMps2 = 1.5;

    public StepDetection Detection { get; init; }

    public StepLengthModel Model { get; init; }

    public double LegLengthM { get; init; } = 0.9;

    /// <summary>Multiplies every length: the personal factor that calibration finds.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>How strongly this person's steps lengthen as they quicken, for the cadence model.</summary>
    public double CadencePower { get; init; } = 0.5;

    public double LengthM(StepShape step) => Scale * Model switch
    {
        StepLengthModel.Range => RangeGain * Math.Pow(step.RangeMps2, 1 / RangeRoot),
        StepLengthModel.Pendulum => PendulumGain * Math.Sqrt(Math.Max(0, step.BounceM * (2 * LegLengthM - step.BounceM))),
        StepLengthModel.Cadence =>
            CadenceGain * Math.Pow(step.RangeMps2, 1 / CadenceRangeRoot) * Math.Pow(UsualStepS / step.DurationS, CadencePower)
            * Math.Min(1, step.RangeMps2 / FullStepRangeMps2),
        _ => step.RangeMps2 > 0
            ? MeanGain * Math.Pow(step.MeanMagnitudeMps2, 1 / MeanRoot)
                * Math.Sqrt(MeanNumerator / (step.DurationS * step.RangeMps2))
            : 0,
    };
}
