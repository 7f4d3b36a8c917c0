using Aed.Common;

namespace Aed.Tracking.Motion;

internal enum StepLengthModel
{
    /// <summary>A root of the acceleration's range (Weinberg).</summary>
    Range,

    /// <summary>The leg as an inverted pendulum (Zijlstra and Hof).</summary>
    Pendulum,

    /// <summary>Mean magnitude, range and duration (Bylemans).</summary>
    Mean,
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

    public StepDetection Detection { get; init; }

    public StepLengthModel Model { get; init; }

    public double LegLengthM { get; init; } = 0.9;

    /// <summary>Multiplies every length: the personal factor that calibration finds.</summary>
    public double Scale { get; init; } = 1;

    public double LengthM(StepShape step) => Scale * Model switch
    {
        StepLengthModel.Range => RangeGain * Math.Pow(step.RangeMps2, 1 / RangeRoot),
        StepLengthModel.Pendulum => PendulumGain * Math.Sqrt(Math.Max(0, step.BounceM * (2 * LegLengthM - step.BounceM))),
        _ => step.RangeMps2 > 0
            ? MeanGain * Math.Pow(step.MeanMagnitudeMps2, 1 / MeanRoot) * Math.Sqrt(MeanNumerator / (step.DurationS * step.RangeMps2))
            : 0,
    };

    /// <summary>The gait that turns a walk which this one measured as <paramref name="measuredM"/> into its known length.</summary>
    public Gait CalibratedOn(double measuredM, double knownM) => measuredM > 0
        ? this with { Scale = Scale * knownM / measuredM }
        : throw new UserException("Cannot calibrate: no steps were found in the recording.");
}
