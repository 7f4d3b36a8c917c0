using System.Numerics;

namespace Aed.Carried.Sensing;

/// <summary>What the sensors said over a quarter of a second. Every method advances one moment at a time.</summary>
/// <param name="Motion">Null while there is no accelerometer.</param>
/// <param name="Air">Null when the barometer gave no new reading.</param>
/// <param name="HasBarometer">There was a reading within the last few seconds.</param>
/// <param name="SkippedS">The length of a gap in the recording that ends here, otherwise zero.</param>
internal readonly record struct Moment(Motion? Motion, Air? Air, bool HasBarometer, double SkippedS = 0)
{
    public const double DurationS = 0.25;
}

/// <param name="HeightM">Barometric height above the first reading, averaged over the moment.</param>
/// <param name="NoiseVarianceM2">How much that average scatters from one moment to the next.</param>
internal readonly record struct Air(double PressurePa, double HeightM, double NoiseVarianceM2);

/// <summary>The phone's movement, in terms that do not depend on how it is carried.</summary>
internal readonly record struct Motion
{
    /// <summary>How far <see cref="SpeedMps"/> trails the truth.</summary>
    public const double SpeedDelayS = 0.5;

    /// <summary>Integrated vertical acceleration, with the bounce of walking smoothed away. It drifts without bound.</summary>
    public double SpeedMps { get; init; }

    /// <summary>Root mean square of the acceleration's magnitude about gravity, over about a second.</summary>
    public double ShakeMps2 { get; init; }

    /// <summary>Root mean square rate at which the phone tilts, over about a second.</summary>
    public double TiltRateRadps { get; init; }

    /// <summary>How much sideways acceleration has lately leaked into the vertical. Zero with a gyroscope.</summary>
    public double LeakMps2 { get; init; }

    /// <summary>Power of the vertical acceleration between 0.5 and 2 Hz.</summary>
    public double WalkingPowerDb { get; init; }

    /// <summary>Anticlockwise, unwrapped, from any origin. Null with neither gyroscope nor magnetometer.</summary>
    public double? HeadingRad { get; init; }

    /// <summary>In the phone's axes.</summary>
    public Vector3 Up { get; init; }

    public bool HasGyroscope { get; init; }

    public bool IsWalking { get; init; }

    /// <summary>Time since the last step of a walk.</summary>
    public double StandingS { get; init; }

    /// <summary>Ends sooner than <see cref="IsWalking"/>, which waits out the slowest step.</summary>
    public bool IsStepping => IsWalking && StandingS < 0.9;

    public int Steps { get; init; }
}
