namespace Aed.Firmware.Estimation.Gait;

/// <summary>
/// How far this sensor on this leg can measure a stride's rise, judged by the vertical velocity that strides leave over.
/// A filtered ±16 g sensor is good to centimetres. One that clips or aliases the heel strike is no use at all.
/// </summary>
internal sealed class Roughness
{
    private const float LeastNoiseM = 0.015f, NoisePerMps = 0.3f, NoisePerSquaredMps = 4;
    private const float PreciseM = 0.08f;
    private const float FirstMps = 0.1f;
    private const int MemoryStrides = 25;

    /// <summary>Of the leftover velocity.</summary>
    public float Variance = FirstMps * FirstMps;

    /// <summary>The standard deviation of a stride's rise.</summary>
    public float RiseNoiseM;

    /// <summary>The rise is good enough to overrule what stairs usually measure.</summary>
    public bool IsPrecise;

    private float _lastMps;
    private int _strides = 1;

    public void Add(float leftoverMps)
    {
        // What repeats from stride to stride is an offset, which does no harm.
        float changeMps = leftoverMps - _lastMps;
        _lastMps = leftoverMps;
        _strides += _strides < MemoryStrides ? 1 : 0;
        Variance += (changeMps * changeMps / 2 - Variance) / _strides;
        RiseNoiseM = LeastNoiseM + NoisePerMps * Numeric.Sqrt(Variance) + NoisePerSquaredMps * Variance;
        IsPrecise = RiseNoiseM < PreciseM;
    }
}
