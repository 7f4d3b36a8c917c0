namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Splits the pressure change that motion does not explain into sudden jumps (fans, doors) and gentle change (weather, or a
/// way of climbing that strides do not show), and measures its noise. It takes a step about every second, and runs one behind.
/// </summary>
internal sealed class JumpDetector
{
    /// <summary>No escalator, ramp or stretcher changes height this fast, or by this much in two steps.</summary>
    private const float SuddenMps = 0.45f, SuddenM = 1.1f, SuddenSigmas = 4, RawShare = 0.5f;

    /// <summary>Quick strides are judged three at a time, as two would take less than this.</summary>
    private const float WindowS = 1.8f;

    private const float FirstWanderM = 0.11f, WanderPerNoise = 0.25f;
    private const float FastWanderS = 4, SlowWanderS = 25, WanderMemoryS = 90, FirstWanderS = 15;
    private const float LeastNoiseM = 0.02f, FirstNoiseM = 0.1f;
    private const float NoiseShare = 0.04f, FirstNoiseShare = 0.25f;

    /// <summary>Of one pressure height.</summary>
    public float NoiseVariance = FirstNoiseM * FirstNoiseM;

    /// <summary>Of the slower swell in the pressure height, over tens of seconds. It varies much from place to place.</summary>
    public float WanderVariance = FirstWanderM * FirstWanderM;

    public bool IsJumping;

    /// <summary>The jump so far, or the whole of the last one.</summary>
    public float JumpM;

    /// <summary>How long the jump has kept moving fast. A fan is done sooner than an elevator.</summary>
    public float FastS;

    /// <summary>The step before the latest: one of these is zero.</summary>
    public float GentleStepM, SuddenStepM;

    public float StepS;

    /// <summary>The latest step, which is not judged yet.</summary>
    public float HeldM;

    private float heldS, heldRawM;
    private float swellM, smoothSwellM, wanderS = FirstWanderS;
    private float noiseShare = FirstNoiseShare;

    /// <param name="stepM">The change in pressure height that motion does not explain.</param>
    /// <param name="rawStepM">The whole change in pressure height.</param>
    /// <param name="stepS">Since the last step.</param>
    /// <param name="isClimbing">Strides were credited, which may themselves be wrong.</param>
    public void Add(float stepM, float rawStepM, float stepS, bool isClimbing)
    {
        float limitM = SuddenMps * (stepS + heldS) > SuddenM ? SuddenMps * (stepS + heldS) : SuddenM;
        limitM = limitM * limitM < SuddenSigmas * SuddenSigmas * NoiseVariance ? SuddenSigmas * Numeric.Sqrt(NoiseVariance) : limitM;
        float recentM = stepM + HeldM + (stepS + heldS < WindowS ? GentleStepM : 0);
        bool isSudden = Numeric.Abs(recentM) > limitM || Numeric.Abs(stepM + HeldM) > limitM || Numeric.Abs(stepM) > limitM;

        // Miscounted strides make a step too, but only a jump moves the pressure itself the same way.
        isSudden &= !isClimbing || IsJumping || (rawStepM + heldRawM) * (recentM > 0 ? 1 : -1) > RawShare * limitM;
        heldRawM = rawStepM;
        JumpM = isSudden && !IsJumping ? 0 : JumpM;
        SuddenStepM = isSudden || IsJumping ? HeldM : 0;
        GentleStepM = HeldM - SuddenStepM;
        JumpM += SuddenStepM;
        FastS = isSudden && !IsJumping ? 0 : FastS;
        FastS += SuddenStepM * JumpM > SuddenMps * heldS * Numeric.Abs(JumpM) ? Numeric.Clamp(heldS, 0, 1) : 0;
        StepS = heldS;
        if (!isSudden && !IsJumping)
        {
            // A second difference is blind to a steady climb. It would be six variances if readings were independent,
            // but real air is correlated over a second or two.
            float variance = (stepM - HeldM) * (stepM - HeldM) / 3 + LeastNoiseM * LeastNoiseM;
            noiseShare = noiseShare > NoiseShare ? noiseShare / (1 + noiseShare) : NoiseShare;
            NoiseVariance += noiseShare * ((variance < 9 * NoiseVariance ? variance : 9 * NoiseVariance) - NoiseVariance);
        }

        IsJumping = isSudden;
        HeldM = stepM;
        heldS = stepS;
    }

    /// <summary>Call after a step on level ground, where any change is the air's own.</summary>
    public void MeasureWander()
    {
        swellM = (swellM + GentleStepM) * SlowWanderS / (SlowWanderS + StepS);
        smoothSwellM += (swellM - smoothSwellM) * StepS / (FastWanderS + StepS);
        wanderS += wanderS < WanderMemoryS ? StepS : 0;
        WanderVariance += (smoothSwellM * smoothSwellM + WanderPerNoise * NoiseVariance - WanderVariance) * StepS / wanderS;
    }
}
