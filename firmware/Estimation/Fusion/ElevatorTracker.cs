namespace Aed.Firmware.Estimation.Fusion;

internal enum RideEvent : byte
{
    None,

    /// <summary>The car has stopped, and the rise is final.</summary>
    Arrived,

    /// <summary>It was no ride, or its end was missed. The rise is what was believed until now.</summary>
    Abandoned,
}

/// <summary>
/// Measures elevator rides by acceleration, after Song et al. Only the pulses that start and stop the car are integrated,
/// so that fidgeting in between adds nothing. The car ends at rest, so any velocity left over was an error in gravity.
/// </summary>
internal sealed class ElevatorTracker
{
    private const float ShortestRideM = 1.5f;
    private const float LongestRideS = 150;

    /// <summary>A car has stopped when it is down to this share of its top speed.</summary>
    private const float StoppedShare = 0.35f;

    /// <summary>Further than anyone walks inside a car.</summary>
    private const float WalkedOutM = 4;

    // The barometer sees a ride when it shows this share of the rise. It is asked every few seconds.
    private const float SeenShare = 0.3f, LeastSeenM = 0.6f, CheckS = 3;

    private const float SuspicionMemoryS = 3, SuspicionS = 8, SuspicionSigmas = 3;
    private const float RideSigmaM = 0.04f, SpeedSigmaMps = 0.006f;

    public readonly PulseDetector Pulse = new();

    public bool IsRiding;

    /// <summary>The barometer has borne the ride out, or there is none to ask.</summary>
    public bool IsConfirmed;

    /// <summary>Since the ride began.</summary>
    public float RiseM;

    /// <summary>Of the rise, leaving out the accelerometer's gain.</summary>
    public float Variance;

    /// <summary>Positive for a while after vertical motion that might have been a car's, but was not taken as a ride.</summary>
    public float SuspectedS;

    /// <summary>The ride last abandoned had a start and a stop, and only the barometer denied it.</summary>
    public bool WasDenied;

    private float _recentMps;

    // The ride, leaving out any pulse that is still going on.
    private float _cruiseMps, _cruiseM, _topMps, _speedVariance;

    private float _rideS;
    private float _walkedM;
    private float _checkedS, _checkedRiseM, _checkedPressureM;
    private int _failedChecks;

    /// <param name="spanS">The time since the last call.</param>
    /// <param name="upwardMps2">The mean specific force upwards over it.</param>
    /// <param name="isAtRest">The leg kept still.</param>
    /// <param name="strideM">The length of any stride taken.</param>
    /// <param name="strideVariance">Of the vertical velocity that this sensor's strides leave over.</param>
    public RideEvent Add(float spanS, float upwardMps2, bool isAtRest, float strideM, float strideVariance)
    {
        const float Slowest = PulseDetector.SlowestCarMps;
        PulseDetector pulse = Pulse;
        bool isWalking = strideM > Gait.StrideShape.WalkingLengthM;
        pulse.Add(spanS, upwardMps2, isAtRest, isWalking);

        _recentMps = isWalking ? 0 : _recentMps * SuspicionMemoryS / (SuspicionMemoryS + spanS) + pulse.AccelerationMps2 * spanS;
        bool isSuspect = _recentMps * _recentMps > Slowest * Slowest + SuspicionSigmas * SuspicionSigmas * strideVariance;
        SuspectedS = isSuspect ? SuspicionS : SuspectedS > 0 ? SuspectedS - spanS : 0;

        // A moving car must stop, so less evidence is asked of a pulse that opposes its motion.
        bool isCars = (pulse.IsInPulse || pulse.HasEnded) && pulse.TopMps * pulse.TopMps > Slowest * Slowest
            && (pulse.SteadyS > PulseDetector.LeastSteadyS || pulse.VelocityMps * _cruiseMps < -0.5f * _cruiseMps * _cruiseMps);
        if (!isCars && _topMps == 0)
        {
            return IsRiding ? Abandon() : RideEvent.None;
        }

        if (isCars && pulse.IsInPulse && pulse.TopMps * _cruiseMps > 0
            && _rideS > pulse.DurationS + 2 * PulseDetector.LeastSteadyS)
        {
            // A car does not start twice. The first pulse was the stop of a ride whose start was missed.
            return Abandon();
        }

        _walkedM += strideM;
        return _walkedM > WalkedOutM || _rideS > LongestRideS ? Abandon() : Follow(spanS, isCars);
    }

    /// <summary>Abandons a ride that the barometer does not see: its start was false, or its stop was missed.</summary>
    public RideEvent Check(float spanS, float pressureHeightM)
    {
        if (_checkedS > 0)
        {
            float expectedM = RiseM - _checkedRiseM;
            bool isJudged = expectedM * expectedM > LeastSeenM * LeastSeenM;
            bool isSeen = isJudged && (pressureHeightM - _checkedPressureM) / expectedM > SeenShare;
            IsConfirmed |= isSeen;
            _checkedS += spanS;
            if (_checkedS < CheckS || !isJudged)
            {
                return RideEvent.None;
            }

            _failedChecks = isSeen ? 0 : _failedChecks + 1;
        }

        _checkedS = spanS;
        _checkedRiseM = RiseM;
        _checkedPressureM = pressureHeightM;

        // Once could be a fan that happened to cancel the climb.
        return _failedChecks > 1 ? Abandon() : RideEvent.None;
    }

    public RideEvent Abandon()
    {
        if (!IsRiding)
        {
            return RideEvent.None;
        }

        if (_failedChecks > 1)
        {
            Pulse.ForgetGravity();
        }

        SuspectedS = SuspicionS;
        WasDenied = false;
        Stop();
        return RideEvent.Abandoned;
    }

    private RideEvent Follow(float spanS, bool isCars)
    {
        PulseDetector pulse = Pulse;
        _rideS = IsRiding ? _rideS + spanS : pulse.DurationS;
        IsRiding = true;
        _cruiseM += _cruiseMps * spanS;
        RiseM = _cruiseM + (isCars ? pulse.RiseM : 0);
        if (isCars && pulse.HasEnded)
        {
            float fastestMps = Numeric.Abs(_cruiseMps + pulse.TopMps);
            _topMps = fastestMps > _topMps ? fastestMps : _topMps;
            _cruiseMps += pulse.VelocityMps;
            _cruiseM = RiseM;
            _speedVariance += pulse.VelocityVariance;
        }

        Variance = RideSigmaM * RideSigmaM + (SpeedSigmaMps * SpeedSigmaMps + _speedVariance / 4) * _rideS * _rideS;
        if (pulse.IsInPulse || Numeric.Abs(_cruiseMps) >= StoppedShare * _topMps)
        {
            return RideEvent.None;
        }

        float errorM = _cruiseMps * _rideS / 2;
        RiseM -= errorM;
        Variance += errorM * errorM / 4;
        if (!IsConfirmed || Numeric.Abs(RiseM) < ShortestRideM)
        {
            RideEvent abandoned = Abandon();
            WasDenied = Numeric.Abs(RiseM) >= ShortestRideM;
            return abandoned;
        }

        Stop();
        SuspectedS = _recentMps = 0;
        return RideEvent.Arrived;
    }

    private void Stop()
    {
        IsRiding = IsConfirmed = false;
        _cruiseMps = _cruiseM = _topMps = _speedVariance = _rideS = _walkedM = _checkedS = 0;
        _failedChecks = 0;
    }
}
