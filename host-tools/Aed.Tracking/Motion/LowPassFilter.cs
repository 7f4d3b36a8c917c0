namespace Aed.Tracking.Motion;

/// <summary>A second-order Butterworth low-pass in state-variable form, which tolerates an uneven sample rate.</summary>
internal sealed class LowPassFilter(double cutoffHz)
{
    /// <summary>Keeps the cut-off below the Nyquist frequency across a gap in the samples.</summary>
    private const double LargestCyclesPerSample = 0.45;

    private double _bandState;
    private double _lowState;

    public double Add(double dtS, double value)
    {
        double gain = Math.Tan(Math.PI * Math.Min(cutoffHz * dtS, LargestCyclesPerSample));
        double band = (_bandState + gain * (value - _lowState)) / (1 + gain * (gain + Math.Sqrt(2)));
        double low = _lowState + gain * band;
        _bandState = 2 * band - _bandState;
        _lowState = 2 * low - _lowState;
        return low;
    }
}
