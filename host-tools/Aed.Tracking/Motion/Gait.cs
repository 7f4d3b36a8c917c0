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
    // Each power acts on a ratio to a usual step, so changing it leaves that step's length alone.
    private const double UsualRangeMps2 = 4;
    private const double UsualMagnitudeMps2 = 1;
    private const double UsualStepS = 0.55;
    private const double RangeGainM = 0.594;
    private const double PendulumGain = 2.3;
    private const double MeanGain = 0.707;
    private const double CadenceGain = 0.65;
    private const double WeinbergPower = 1 / 4.0;
    private const double ZhangMeanPower = 1 / 1.3;
    private const double UsualCadencePower = 0.5;
    private const double CadenceRangePower = 0.1;

    /// <summary>A weaker step than this is a shuffle, whatever its cadence.</summary>
    private const double FullStepRangeMps2 = 1.5;

    public StepDetection Detection { get; init; }

    public StepLengthModel Model { get; init; }

    public double LegLengthM { get; init; } = 0.9;

    /// <summary>Multiplies every length: the personal factor that calibration finds.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>
    /// How strongly this person's steps lengthen with the model's main measure (the paper's 1/N), where calibration has found
    /// it. The pendulum has none.
    /// </summary>
    public double? Power { get; init; }

    public double LengthM(StepShape step) => Scale * Model switch
    {
        StepLengthModel.Range => RangeGainM * Math.Pow(step.RangeMps2 / UsualRangeMps2, Power ?? WeinbergPower),
        StepLengthModel.Pendulum => PendulumGain * Math.Sqrt(Math.Max(0, step.BounceM * (2 * LegLengthM - step.BounceM))),
        StepLengthModel.Cadence => ByCadenceM(step),
        _ => ByMeanM(step),
    };

    private double ByCadenceM(StepShape step)
    {
        double quickness = Math.Pow(UsualStepS / step.DurationS, Power ?? UsualCadencePower);
        double fullness = Math.Min(1, step.RangeMps2 / FullStepRangeMps2);
        return CadenceGain * Math.Pow(step.RangeMps2, CadenceRangePower) * quickness * fullness;
    }

    private double ByMeanM(StepShape step)
    {
        double vigour = Math.Pow(step.MeanMagnitudeMps2 / UsualMagnitudeMps2, Power ?? ZhangMeanPower);
        return step.RangeMps2 > 0 ? MeanGain * vigour / Math.Sqrt(step.DurationS * step.RangeMps2) : 0;
    }
}
