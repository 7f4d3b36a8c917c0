namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Splits the pressure change that motion does not explain into sudden jumps (fans, doors) and gentle change (weather, or a
/// way of climbing that strides do not show), and measures its noise. It takes a step about every second, and runs one behind.
/// </summary>
internal sealed class JumpDetector
{
    /// <summary>No escalator, ramp or stretcher changes height this fast, or by this much in two steps.</summary>
    private const float SuddenMps = 0.45f, SuddenM = 1.1f;

    private const float LeastNoiseM = 0.03f, FirstNoiseM = 0.1f;
    private const float NoiseShare = 0.04f;

    /// <summary>Of one pressure height.</summary>
    public float NoiseVariance = FirstNoiseM * FirstNoiseM;

    public bool IsJumping;

    /// <summary>The jump so far, or the whole of the last one.</summary>
    public float JumpM;

    /// <summary>How long the jump has kept moving fast. A fan is done sooner than an elevator.</summary>
    public float FastS;

    /// <summary>The step before the latest: one of these is zero.</summary>
    public float GentleStepM, SuddenStepM;

    public float StepS;

    private float heldM, heldS;

    public void Add(float stepM, float stepS)
    {
        float limitM = SuddenMps * (stepS + heldS) > SuddenM ? SuddenMps * (stepS + heldS) : SuddenM;
        bool isSudden = Numeric.Abs(stepM + heldM) > limitM || Numeric.Abs(stepM) > limitM;
        JumpM = isSudden && !IsJumping ? 0 : JumpM;
        SuddenStepM = isSudden || IsJumping ? heldM : 0;
        GentleStepM = heldM - SuddenStepM;
        JumpM += SuddenStepM;
        FastS = isSudden && !IsJumping ? 0 : FastS;
        FastS += SuddenStepM * JumpM > SuddenMps * heldS * Numeric.Abs(JumpM) ? heldS : 0;
        StepS = heldS;
        if (!isSudden && !IsJumping)
        {
            // A second difference is blind to a steady climb. It would be six variances if readings were independent,
            // but real air is correlated over a second or two.
            float variance = (stepM - heldM) * (stepM - heldM) / 3 + LeastNoiseM * LeastNoiseM;
            NoiseVariance += NoiseShare * ((variance < 9 * NoiseVariance ? variance : 9 * NoiseVariance) - NoiseVariance);
        }

        IsJumping = isSudden;
        heldM = stepM;
        heldS = stepS;
    }
}
