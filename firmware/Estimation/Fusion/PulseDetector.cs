namespace Aed.Firmware.Estimation.Fusion;

/// <summary>Finds and integrates the pulses of vertical acceleration that start and stop an elevator car.</summary>
internal sealed class PulseDetector
{
    public const float SlowestCarMps = 0.33f;

    /// <summary>A car's pulse is steady for at least this long while the leg is at rest. A leg's own are brief.</summary>
    public const float LeastSteadyS = 0.7f;

    /// <summary>The mean over one long span does not show that it was steady.</summary>
    private const float LongestCountedS = 0.33f;

    private const float SmoothingS = 0.4f;
    private const float StartMps2 = 0.13f, EndMps2 = 0.07f;

    /// <summary>No car accelerates this gently, this hard or for this long.</summary>
    private const float LeastSteadyMps2 = 0.2f, MostMps2 = 2.5f, LongestS = 14;

    private const float GravityMemoryS = 4, LeastGravityS = 0.7f;

    /// <summary>The velocity that one movement of the leg may add.</summary>
    private const float DisturbanceSigmaMps = 0.06f;

    /// <summary>Without gravity, or zero while that is unknown.</summary>
    public float AccelerationMps2;

    public bool IsInPulse;

    /// <summary>The last span ended a pulse. Its figures stand until the next span.</summary>
    public bool HasEnded;

    // The pulse so far. A short ride's start and stop run together into one.
    public float DurationS, VelocityMps, TopMps, RiseM, SteadyS, VelocityVariance;

    private float _gravityMps2, _gravityS;
    private float _smoothMps2;
    private float _runS;

    // Gravity is learnt two spans late, as the last ones before a pulse is noticed already hold its start.
    private float _heldS, _heldMps2, _earlierS, _earlierMps2;

    /// <summary>The accelerometer's offset along the vertical changes with posture, so gravity must be learnt again.</summary>
    public void ForgetGravity()
    {
        _gravityS = _smoothMps2 = _heldS = _earlierS = 0;
        IsInPulse = false;
    }

    /// <param name="spanS">The time since the last call.</param>
    /// <param name="upwardMps2">The mean specific force upwards over it.</param>
    /// <param name="isAtRest">The leg kept still, so that mean is exact.</param>
    /// <param name="isWalking">A full stride, whose heel strike hides any pulse.</param>
    public void Add(float spanS, float upwardMps2, bool isAtRest, bool isWalking)
    {
        HasEnded = false;
        float acceleration = isWalking ? 0 : upwardMps2 - _gravityMps2;
        if (acceleration * acceleration > MostMps2 * MostMps2 || (IsInPulse && DurationS > LongestS))
        {
            ForgetGravity();
        }

        if (_gravityS < LeastGravityS)
        {
            // The first spans must agree, or the leg is still settling.
            _gravityS = isAtRest && acceleration * acceleration > StartMps2 * StartMps2 ? 0 : _gravityS;
            LearnGravity(isAtRest ? spanS : 0, upwardMps2);
            AccelerationMps2 = 0;
            return;
        }

        AccelerationMps2 = acceleration;
        _smoothMps2 += (acceleration - _smoothMps2) * spanS / (spanS + SmoothingS);
        if (!IsInPulse && _smoothMps2 * _smoothMps2 > StartMps2 * StartMps2)
        {
            IsInPulse = true;
            VelocityMps = (_heldMps2 - _gravityMps2) * _heldS + (_earlierMps2 - _gravityMps2) * _earlierS;
            DurationS = TopMps = RiseM = SteadyS = VelocityVariance = _runS = _heldS = _earlierS = 0;
        }

        if (IsInPulse)
        {
            Integrate(spanS, acceleration, isAtRest);
            return;
        }

        LearnGravity(_earlierS, _earlierMps2);
        _earlierS = _heldS;
        _earlierMps2 = _heldMps2;
        _heldS = isAtRest ? spanS : 0;
        _heldMps2 = upwardMps2;
    }

    private void LearnGravity(float spanS, float upwardMps2)
    {
        _gravityS += _gravityS < GravityMemoryS ? spanS : 0;
        _gravityMps2 += spanS > 0 ? (upwardMps2 - _gravityMps2) * spanS / _gravityS : 0;
    }

    private void Integrate(float spanS, float accelerationMps2, bool isAtRest)
    {
        DurationS += spanS;
        RiseM += (VelocityMps + 0.5f * accelerationMps2 * spanS) * spanS;
        VelocityMps += accelerationMps2 * spanS;
        TopMps = VelocityMps * VelocityMps > TopMps * TopMps ? VelocityMps : TopMps;
        if (isAtRest)
        {
            bool isSteady = (TopMps > 0 ? accelerationMps2 : -accelerationMps2) > LeastSteadyMps2;
            _runS = isSteady ? _runS + (spanS < LongestCountedS ? spanS : LongestCountedS) : 0;
            SteadyS = _runS > SteadyS ? _runS : SteadyS;
        }
        else
        {
            VelocityVariance += DisturbanceSigmaMps * DisturbanceSigmaMps;
        }

        HasEnded = _smoothMps2 * _smoothMps2 < EndMps2 * EndMps2 && accelerationMps2 * accelerationMps2 < StartMps2 * StartMps2;
        IsInPulse = !HasEnded;
    }
}
