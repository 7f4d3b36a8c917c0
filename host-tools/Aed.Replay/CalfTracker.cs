using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Sites;

namespace Aed.Replay;

/// <summary>Feeds a recording to the firmware's own estimator.</summary>
internal sealed class CalfTracker : IHeightTracker
{
    /// <summary>Across a longer step the leg has moved too far to integrate, so it counts as a gap.</summary>
    private const double MaxMotionStepS = 0.2;
    private const double GapSliceS = 0.25;

    /// <summary>
    /// After this long the estimate is as unsure as it gets, and walking through the rest would only take time.
    /// </summary>
    private const double MaxGapS = 3600;

    private readonly AltitudeEstimator _estimator = new();
    private double _previousS = double.NaN;

    public CalfTracker(Method method = Method.Fused, Site? site = null, int? floorLevel = null)
    {
        _estimator.SetMethod(method);
        if (site is not null && floorLevel is { } level)
        {
            _estimator.SetFloors(
                [.. site.Floors.Select(floor => floor.Level)], [.. site.Floors.Select(floor => (float)floor.HeightM)],
                site.Floors.Count);
            _estimator.Anchor(level);
        }
    }

    public Estimate Estimate => _estimator.Estimate;

    public void Add(in Sample sample)
    {
        double stepS = sample.TimeS - _previousS;
        _previousS = sample.TimeS;
        if (sample.MagneticFieldUt is { } field)
        {
            _estimator.AddMagneticField(field.X, field.Y, field.Z);
        }

        // Strides need the gyroscope. Without one, acceleration alone would pass for standing still.
        if (sample is { AccelerationMps2: { } force, AngularRateRadps: { } rate } && stepS <= MaxMotionStepS)
        {
            _estimator.AddMotion((float)stepS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
        }
        else
        {
            for (double leftS = Math.Min(stepS, MaxGapS); leftS > 0; leftS -= GapSliceS)
            {
                _estimator.AdvanceWithoutMotion((float)Math.Min(leftS, GapSliceS));
            }
        }

        if (sample.PressurePa is { } pressurePa)
        {
            _estimator.AddPressure((float)pressurePa);
        }
    }
}
