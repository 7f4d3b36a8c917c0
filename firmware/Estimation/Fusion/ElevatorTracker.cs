namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Measures elevator rides by acceleration, after Song et al. Only the pulses that start and stop the car are integrated,
/// so that fidgeting in between adds nothing. The car ends at rest, so any velocity left over was an error in gravity.
/// </summary>
internal sealed class ElevatorTracker
{
    private const float SmoothingS = 0.4f;
    private const float PulseStartMps2 = 0.13f, PulseEndMps2 = 0.07f;
    private const float LongestPulseS = 14;

    /// <summary>A car's pulse is steady for at least this long while the leg is at rest. A leg's own are brief.</summary>
    private const float LeastSteadyS = 0.7f;

    private const float SlowestCarMps = 0.33f;
    private const float ShortestRideM = 1.5f;
    private const float LongestRideS = 150;

    /// <summary>A car has stopped when it is down to this share of its top speed.</summary>
    private const float StoppedShare = 0.35f;

    private const float GravityMemoryS = 4, LeastGravityS = 0.7f;

    /// <summary>Further than anyone walks inside a car.</summary>
    private const float WalkedOutM = 4;

    private const float FlatPressureS = 3.5f, FlatPressureShare = 0.3f;
    private const float SuspicionMemoryS = 3, SuspicionS = 8;

    // Standard deviations of a ride, and of the velocity that one movement of the leg may add.
    private const float RideSigmaM = 0.04f, SpeedSigmaMps = 0.005f, DisturbanceSigmaMps = 0.06f;

    public bool IsRiding;

    /// <summary>Since the ride began.</summary>
    public float RiseM;

    public float VelocityMps;

    /// <summary>Of the rise, leaving out the accelerometer's gain.</summary>
    public float Variance;

    /// <summary>Positive for a while after vertical motion that might have been a car's, but was not taken as a ride.</summary>
    public float SuspectedS;

    private float gravityMps2;
    private float gravityS;
    private float smoothMps2;
    private float recentMps;

    private bool isInPulse;
    private float pulseS, pulseMps, pulseM, pulseSteadyS, pulseTopMps, pulseVariance;
    private float endedPulseMps, endedPulseS;

    /// <summary>The ride up to the present pulse.</summary>
    private float cruiseMps, cruiseM;

    private float topMps;
    private float rideS;
    private float speedVariance;
    private float walkedM;
    private float checkedS, checkedRiseM, checkedPressureM;
    private int flatChecks;

    /// <summary>The accelerometer's offset along the vertical changes with posture, so gravity must be learnt again.</summary>
    public void ForgetGravity()
    {
        gravityS = smoothMps2 = 0;
        EndPulse(isReal: false);
    }

    /// <param name="spanS">The time since the last call.</param>
    /// <param name="upwardMps2">The mean specific force upwards over it.</param>
    /// <param name="isAtRest">The leg kept still, so that mean is exact.</param>
    /// <param name="strideM">The length of any stride taken.</param>
    public RideEvent Add(float spanS, float upwardMps2, bool isAtRest, float strideM)
    {
        SuspectedS -= SuspectedS > 0 ? spanS : 0;
        if (gravityS < LeastGravityS)
        {
            LearnGravity(isAtRest ? spanS : 0, upwardMps2);
            upwardMps2 = gravityMps2;
        }

        // A full stride's heel strike hides any pulse.
        bool isWalking = strideM > Gait.StrideShape.WalkingLengthM;
        float accelerationMps2 = isWalking ? 0 : upwardMps2 - gravityMps2;
        recentMps = isWalking ? 0 : recentMps * SuspicionMemoryS / (SuspicionMemoryS + spanS) + accelerationMps2 * spanS;
        SuspectedS = recentMps > SlowestCarMps || recentMps < -SlowestCarMps ? SuspicionS : SuspectedS;

        FollowPulse(spanS, accelerationMps2, isAtRest);
        if (!isInPulse && isAtRest && smoothMps2 * smoothMps2 < PulseEndMps2 * PulseEndMps2)
        {
            LearnGravity(spanS, upwardMps2);
        }

        return IsRiding || isInPulse || topMps > 0 ? FollowRide(spanS, strideM) : RideEvent.None;
    }

    /// <summary>Abandons a ride that the barometer does not see: its start was false, or its stop was missed.</summary>
    public RideEvent Check(float spanS, float pressureHeightM)
    {
        if (checkedS > 0 && checkedS < FlatPressureS)
        {
            checkedS += spanS;
            return RideEvent.None;
        }

        float expectedM = Numeric.Abs(RiseM - checkedRiseM);
        bool isFlat = checkedS > 0 && expectedM > ShortestRideM && Numeric.Abs(pressureHeightM - checkedPressureM) < FlatPressureShare * expectedM;
        flatChecks = isFlat ? flatChecks + 1 : 0;
        checkedS = spanS;
        checkedRiseM = RiseM;
        checkedPressureM = pressureHeightM;

        // Once could be a fan that happened to cancel the climb.
        return flatChecks > 1 ? Abandon() : RideEvent.None;
    }

    public RideEvent Abandon()
    {
        bool wasRiding = IsRiding;
        SuspectedS = wasRiding ? SuspicionS : SuspectedS;
        Stop();
        return wasRiding ? RideEvent.Abandoned : RideEvent.None;
    }

    private void LearnGravity(float spanS, float upwardMps2)
    {
        gravityS += gravityS < GravityMemoryS ? spanS : 0;
        gravityMps2 += spanS > 0 ? (upwardMps2 - gravityMps2) * spanS / gravityS : 0;
    }

    private void FollowPulse(float spanS, float accelerationMps2, bool isAtRest)
    {
        float beforeMps2 = smoothMps2;
        smoothMps2 += (accelerationMps2 - smoothMps2) * spanS / (spanS + SmoothingS);
        if (!isInPulse)
        {
            if (smoothMps2 * smoothMps2 < PulseStartMps2 * PulseStartMps2)
            {
                return;
            }

            // The smoothing still holds the velocity that was gained before the pulse was noticed.
            isInPulse = true;
            pulseMps = beforeMps2 * SmoothingS;
        }

        pulseS += spanS;
        pulseM += (pulseMps + 0.5f * accelerationMps2 * spanS) * spanS;
        pulseMps += accelerationMps2 * spanS;
        pulseTopMps = pulseMps * pulseMps > pulseTopMps * pulseTopMps ? pulseMps : pulseTopMps;
        pulseSteadyS += isAtRest && accelerationMps2 * pulseTopMps > PulseStartMps2 * Numeric.Abs(pulseTopMps) ? spanS : 0;
        pulseVariance += isAtRest ? 0 : DisturbanceSigmaMps * DisturbanceSigmaMps;
        if (pulseS > LongestPulseS)
        {
            ForgetGravity();
        }
        else if (Numeric.Abs(smoothMps2) < PulseEndMps2 && Numeric.Abs(accelerationMps2) < PulseStartMps2)
        {
            EndPulse(IsCarsPulse());
        }
    }

    /// <summary>A moving car must stop, so less evidence is asked of a pulse that opposes its motion.</summary>
    private bool IsCarsPulse() =>
        Numeric.Abs(pulseTopMps) > SlowestCarMps && (pulseSteadyS > LeastSteadyS || pulseMps * cruiseMps < -0.5f * cruiseMps * cruiseMps);

    private void EndPulse(bool isReal)
    {
        if (isReal)
        {
            topMps = Numeric.Abs(cruiseMps + pulseTopMps) > topMps ? Numeric.Abs(cruiseMps + pulseTopMps) : topMps;
            endedPulseMps = pulseMps;
            endedPulseS = pulseS;
            cruiseM += pulseM;
            speedVariance += pulseVariance;
        }

        isInPulse = false;
        pulseS = pulseMps = pulseM = pulseSteadyS = pulseTopMps = pulseVariance = 0;
    }

    private RideEvent FollowRide(float spanS, float strideM)
    {
        if (endedPulseMps * cruiseMps > 0 && rideS > endedPulseS + 2 * LeastSteadyS)
        {
            // A car does not start twice. The first pulse was the stop of a ride whose start was missed.
            float startMps = endedPulseMps;
            RideEvent abandoned = Abandon();
            cruiseMps = startMps;
            cruiseM = startMps * endedPulseS / 2;
            topMps = Numeric.Abs(startMps);
            endedPulseMps = 0;
            return abandoned;
        }

        cruiseM += cruiseMps * spanS;
        cruiseMps += endedPulseMps;
        endedPulseMps = 0;
        bool isPulseReal = isInPulse && IsCarsPulse();
        if (topMps == 0 && !isPulseReal)
        {
            return Abandon();
        }

        rideS = IsRiding ? rideS + spanS : isInPulse ? pulseS : endedPulseS;
        IsRiding = true;
        walkedM += strideM;
        RiseM = cruiseM + (isPulseReal ? pulseM : 0);
        VelocityMps = cruiseMps + (isPulseReal ? pulseMps : 0);
        Variance = RideSigmaM * RideSigmaM + (SpeedSigmaMps * SpeedSigmaMps + speedVariance / 4) * rideS * rideS;
        if (!isInPulse && Numeric.Abs(cruiseMps) < StoppedShare * topMps)
        {
            float errorM = cruiseMps * rideS / 2;
            RiseM -= errorM;
            Variance += errorM * errorM / 4;
            Stop();
            return Numeric.Abs(RiseM) > ShortestRideM ? RideEvent.Arrived : RideEvent.Abandoned;
        }

        return walkedM > WalkedOutM || rideS > LongestRideS ? Abandon() : RideEvent.None;
    }

    private void Stop()
    {
        IsRiding = false;
        cruiseMps = cruiseM = topMps = speedVariance = walkedM = checkedS = VelocityMps = 0;
        flatChecks = 0;
    }
}

internal enum RideEvent : byte
{
    None,

    /// <summary>The car has stopped, and the rise is final.</summary>
    Arrived,

    /// <summary>It was no ride, or the end was missed. The rise is what was believed until now.</summary>
    Abandoned,
}
