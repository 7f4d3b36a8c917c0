namespace Aed.Firmware.Estimation.Fusion;

/// <summary>Measures how restless the pressure is, which differs much from place to place.</summary>
internal sealed class AirNoise
{
    private const float LeastNoiseM = 0.02f, FirstNoiseM = 0.1f;
    private const float NoiseShare = 0.04f, FirstNoiseShare = 0.25f, OutlierVariance = 9;
    private const float FastWanderS = 4, SlowWanderS = 25, WanderMemoryS = 90;

    /// <summary>Air that is noisy usually wanders too. That guess weighs as much as this long of measuring.</summary>
    private const float GuessPerNoise = 1.8f, GuessS = 30;

    /// <summary>Of one pressure height.</summary>
    public float Variance = FirstNoiseM * FirstNoiseM;

    /// <summary>Of the slower swell in the pressure height, over tens of seconds.</summary>
    public float WanderVariance = GuessPerNoise * FirstNoiseM * FirstNoiseM;

    private float _noiseShare = FirstNoiseShare;
    private float _swellM, _smoothSwellM;
    private float _wanderS, _swellVariance;

    /// <summary>Takes a second difference, which is blind to a steady climb.</summary>
    public void AddChangeOfStep(float changeM)
    {
        // It would be worth six variances if readings were independent, but real air is correlated over a second or two.
        float variance = Numeric.Clamp(changeM * changeM / 3 + LeastNoiseM * LeastNoiseM, 0, OutlierVariance * Variance);
        _noiseShare = _noiseShare > NoiseShare ? _noiseShare / (1 + _noiseShare) : NoiseShare;
        Variance += _noiseShare * (variance - Variance);
    }

    /// <summary>Takes a step made on level ground, where any change is the air's own.</summary>
    public void AddLevelStep(float stepM, float stepS)
    {
        _swellM = (_swellM + stepM) * SlowWanderS / (SlowWanderS + stepS);
        _smoothSwellM += (_swellM - _smoothSwellM) * stepS / (FastWanderS + stepS);
        _wanderS += _wanderS < WanderMemoryS ? stepS : 0;
        _swellVariance += _wanderS > 0 ? (_smoothSwellM * _smoothSwellM - _swellVariance) * stepS / _wanderS : 0;
        WanderVariance = (_swellVariance * _wanderS + GuessPerNoise * Variance * GuessS) / (_wanderS + GuessS);
    }
}
