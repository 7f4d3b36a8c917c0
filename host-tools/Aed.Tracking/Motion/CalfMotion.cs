using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Tracking.Motion;

/// <summary>The strides that the wearable's own estimator measures. Whoever feeds that estimator must do so first.</summary>
internal sealed class CalfMotion(Estimate estimate, double scale) : IMotionSource
{
    private int _strides = estimate.Strides;

    public Step? Add(in Sample sample)
    {
        if (estimate.Strides == _strides)
        {
            return null;
        }

        _strides = estimate.Strides;
        return new Step(sample.TimeS, estimate.StrideLengthM * scale, estimate.StrideTurnRad);
    }
}
