namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Splits the pressure change that motion does not explain into sudden jumps (fans, doors) and gentle change (weather, or a
/// way of climbing that strides do not show). It takes a step about every second, and runs one behind.
/// </summary>
internal sealed class JumpDetector
{
    /// <summary>No escalator, ramp or stretcher changes height this fast, or by this much in two steps.</summary>
    private const float SuddenMps = 0.45f, SuddenM = 1.1f, SuddenSigmas = 4, RawShare = 0.5f;

    /// <summary>Quick strides are judged three at a time, as two would take less than this.</summary>
    private const float WindowS = 1.8f;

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

    private readonly AirNoise _noise;
    private float _heldS, _heldRawM;

    public JumpDetector(AirNoise noise) => _noise = noise;

    /// <param name="stepM">The change in pressure height that motion does not explain.</param>
    /// <param name="rawStepM">The whole change in pressure height.</param>
    /// <param name="stepS">Since the last step.</param>
    /// <param name="isClimbing">Strides were credited, which may themselves be wrong.</param>
    public void Add(float stepM, float rawStepM, float stepS, bool isClimbing)
    {
        float limitM = Numeric.Clamp(SuddenMps * (stepS + _heldS), SuddenM, float.MaxValue);
        if (limitM * limitM < SuddenSigmas * SuddenSigmas * _noise.Variance)
        {
            limitM = SuddenSigmas * Numeric.Sqrt(_noise.Variance);
        }

        float recentM = stepM + HeldM + (stepS + _heldS < WindowS ? GentleStepM : 0);
        bool isSudden = Numeric.Abs(recentM) > limitM || Numeric.Abs(stepM + HeldM) > limitM || Numeric.Abs(stepM) > limitM;

        // Miscounted strides make a step too, but only a jump moves the pressure itself the same way.
        isSudden &= !isClimbing || IsJumping || (rawStepM + _heldRawM) * (recentM > 0 ? 1 : -1) > RawShare * limitM;
        _heldRawM = rawStepM;
        JumpM = isSudden && !IsJumping ? 0 : JumpM;
        SuddenStepM = isSudden || IsJumping ? HeldM : 0;
        GentleStepM = HeldM - SuddenStepM;
        JumpM += SuddenStepM;
        FastS = isSudden && !IsJumping ? 0 : FastS;
        FastS += SuddenStepM * JumpM > SuddenMps * _heldS * Numeric.Abs(JumpM) ? Numeric.Clamp(_heldS, 0, 1) : 0;
        StepS = _heldS;
        if (!isSudden && !IsJumping)
        {
            _noise.AddChangeOfStep(stepM - HeldM);
        }

        IsJumping = isSudden;
        HeldM = stepM;
        _heldS = stepS;
    }
}
