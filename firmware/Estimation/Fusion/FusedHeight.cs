using Aed.Firmware.Estimation.Gait;

namespace Aed.Firmware.Estimation.Fusion;

/// <summary>The default method: motion says whether the wearer is changing height, and pressure says by how much.</summary>
internal sealed class FusedHeight
{
    /// <summary>At rest, pressure is averaged over about the time of a stride.</summary>
    private const float ReadingS = 0.9f;

    /// <summary>After a longer gap, whatever the barometer gained unexplained is judged as if it had come at once.</summary>
    private const float LongestGapS = 4;

    private const float SwingShare = 0.6f;
    private const float JustClimbedS = 2;
    private const float NegligibleVariance = 0.02f;

    /// <summary>Stairs after this long without any are probably another staircase.</summary>
    private const float SameStaircaseS = 20;

    // Debris breaks a fall, so its time says little. The barometer is asked once the body has come to rest.
    private const float DropSigmaShare = 0.3f, DropSigmaM = 1, DropSettlingS = 2;

    /// <summary>Per root second: what may pass unseen with one sensor dead, and with both.</summary>
    private const float OneSensorWanderM = 0.02f, BlindWanderM = 0.5f;

    /// <summary>For strides that cannot be classed: the spread per root second, and the most that stairs could gain.</summary>
    private const float UnseenStairsM = 0.3f, FastestStairsMps = 0.5f;

    /// <summary>A gap this short is a stalled loop: too short to hide a ride, but not a few stairs.</summary>
    private const float LongestStallS = 2;

    /// <summary>After a longer rest the wearer is not on stairs, though perhaps in an elevator.</summary>
    private const float LongestPauseS = 0.8f;

    private const float UnseenClimbMps = 0.1f;

    /// <summary>The cosine of a change of posture that alters the accelerometer's offset along the vertical.</summary>
    private const float SamePostureCosine = 0.95f;

    /// <summary>The filter takes its errors for independent, and real ones are not.</summary>
    private const float SigmaMargin = 1.25f;

    private const float LeastSigmaM = 0.1f, RidingSigmaShare = 0.015f;

    public float HeightM;
    public float SigmaM = LeastSigmaM;

    /// <summary>What to add to the height once the foot leaves the tread, as the flight probably goes on.</summary>
    public float SwingRiseM;

    /// <summary>How far the wearer has walked since the height last changed. An elevator's stop counts as far.</summary>
    public float WalkedLevelM;

    /// <summary>The height has not been checked by both sensors, however small its sigma.</summary>
    public bool IsUnchecked;

    public readonly PressureSampler Sampler = new();
    public readonly ElevatorTracker Elevator = new();
    public readonly PressureFusion Pressure;

    private readonly HeightFilter _filter = new();
    private readonly SensorOutages _outages = new();
    private float _sinceReadingS;
    private float _settlingS;
    private bool _mayBeClimbing;
    private float _restingS;
    private float _restSumM;
    private int _restCount;
    private float _sinceStairsS = SameStaircaseS;
    private float _postureX, _postureY, _postureZ;

    public FusedHeight() => Pressure = new PressureFusion(_filter);

    /// <summary>Takes the span that the leg has just closed, and its class if it was a stride.</summary>
    public void AddSpan(Span span, LegTracker leg, StrideClassifier classifier)
    {
        _sinceStairsS += leg.SpanS;
        _mayBeClimbing = false;
        if (leg.IsAligned && _outages.ImuGapS > 0)
        {
            _outages.RealignLeg();
        }

        bool isOnStairs = span == Span.Stride && classifier.Activity != Activity.Level;
        SwingRiseM = isOnStairs ? SwingShare * classifier.Share * _filter.Stairs.RiseM : 0;
        if (leg.FreeFallS > LegTracker.LeastDropS)
        {
            Drop(0.5f * Numeric.GravityMps2 * leg.FreeFallS * leg.FreeFallS);
        }
        else if (span == Span.Stride && !Elevator.IsConfirmed)
        {
            AddStride(leg.Shape, classifier, isOnStairs);
        }
        else if (span == Span.Rest)
        {
            WatchPosture(leg.Strapdown);
        }

        _restingS = span == Span.Rest ? _restingS + leg.SpanS : 0;
        if (_outages.ImuGapS > 0 && _restingS < LongestPauseS)
        {
            AllowForUnseenStairs(leg.SpanS);
        }

        float pressureHeightM = Sampler.IsMissing ? 0 : Sampler.HeightM(leg.Stance.FramesSinceEnd);
        float strideM = span != Span.Stride ? 0 : isOnStairs ? 2 * StrideShape.WalkingLengthM : leg.Shape.LengthM;
        RideEvent ride = Elevator.Add(leg.SpanS, leg.UpwardMps2, span == Span.Rest, strideM, leg.Shape.Roughness.Variance);
        Elevator.IsConfirmed |= Elevator.IsRiding && Sampler.IsMissing;
        EndRide(Elevator.IsRiding && !Sampler.IsMissing ? Elevator.Check(leg.SpanS, pressureHeightM) : ride);
        AddPressure(leg.SpanS, pressureHeightM, span == Span.Rest);
    }

    /// <summary>A gap too short to be an outage still takes its share out of a stride or a ride.</summary>
    public void NoteLostSamples() => _outages.Interrupt();

    public void AddWithoutMotion(float spanS)
    {
        EndRide(Elevator.Abandon());
        _outages.LoseImu(spanS);
        _mayBeClimbing = false;
        if (_outages.ImuGapS < LongestStallS && _restingS < LongestPauseS)
        {
            AllowForUnseenStairs(spanS);
        }

        float wanderM = Sampler.IsMissing ? BlindWanderM : OneSensorWanderM;
        _filter.Widen(wanderM * wanderM * spanS);
        AddPressure(spanS, Sampler.IsMissing ? 0 : Sampler.HeightM(0), isAtRest: true);
    }

    /// <summary>The wearer has arrived on a floor at this height.</summary>
    public void Relevel(float heightM)
    {
        float beforeM = _filter.HeightM;
        _filter.Relevel(heightM);
        Pressure.Shift(_filter.HeightM - beforeM);
        Publish();
    }

    /// <summary>Declares the present height, and forgets all doubt about it.</summary>
    public void SetHeight(float heightM, float sigmaM)
    {
        heightM -= Elevator.IsConfirmed ? Elevator.RiseM : 0;
        Pressure.Shift(heightM - _filter.HeightM);
        Pressure.ClearDoubt();
        _outages.Anchor();
        _filter.SetHeight(heightM, sigmaM * sigmaM);
        Publish();
    }

    /// <summary>Carries on from another method's height, after a time without samples.</summary>
    public void Restart(float heightM, float sigmaM)
    {
        Elevator.Abandon();
        Sampler.IsMissing = true;
        Pressure.ForgetOffset();
        SetHeight(heightM, sigmaM);
    }

    private void AddStride(StrideShape stride, StrideClassifier classifier, bool isOnStairs)
    {
        if (isOnStairs && _sinceStairsS > SameStaircaseS)
        {
            _filter.Stairs.StartStaircase();
        }

        // To a rough sensor, a cautious stair stride looks much like a short level one.
        _mayBeClimbing = stride.LengthM < StrideShape.WalkingLengthM && !stride.Roughness.IsPrecise;
        if (isOnStairs || classifier.IsAtEnd || classifier.ShareVariance > NegligibleVariance)
        {
            _filter.Climb(classifier, stride);
        }

        _sinceStairsS = isOnStairs ? 0 : _sinceStairsS;
        WalkedLevelM = isOnStairs ? 0 : WalkedLevelM + stride.LengthM;
        if (!isOnStairs)
        {
            Pressure.Trend.AddLevelStride(stride.RiseM, stride.UsualRiseM);
        }
    }

    // Strides count as level until the leg is aligned again, so for that time pressure must be free to show stairs.
    private void AllowForUnseenStairs(float spanS)
    {
        _filter.Widen(UnseenStairsM * UnseenStairsM * spanS);
        Pressure.UnseenRiseM += _outages.ImuGapS < LongestStallS ? FastestStairsMps * spanS : 0;
        _mayBeClimbing = true;
    }

    private void Drop(float depthM)
    {
        _filter.Ride(-depthM, DropSigmaShare * DropSigmaShare * depthM * depthM + DropSigmaM * DropSigmaM);
        _settlingS = DropSettlingS;
        Pressure.SkipStep();
        Elevator.Pulse.ForgetGravity();
        _restSumM = WalkedLevelM = _restCount = 0;
    }

    private void WatchPosture(Strapdown attitude)
    {
        float x = 2 * (attitude.Qx * attitude.Qz - attitude.Qw * attitude.Qy);
        float y = 2 * (attitude.Qy * attitude.Qz + attitude.Qw * attitude.Qx);
        float z = 1 - 2 * (attitude.Qx * attitude.Qx + attitude.Qy * attitude.Qy);
        if (x * _postureX + y * _postureY + z * _postureZ < SamePostureCosine)
        {
            Elevator.Pulse.ForgetGravity();
            _postureX = x;
            _postureY = y;
            _postureZ = z;
        }
    }

    private void EndRide(RideEvent ride)
    {
        if (ride == RideEvent.Arrived)
        {
            _filter.Ride(Elevator.RiseM, Elevator.Variance);
            Pressure.SkipStep();
            WalkedLevelM = float.MaxValue;
            _restSumM = _restCount = 0;
        }
        else if (ride == RideEvent.Abandoned)
        {
            _filter.Widen(Sampler.IsMissing ? Elevator.RiseM * Elevator.RiseM / 2 : 0);
            _outages.MayHaveHiddenFloor |= Elevator.WasDenied;
            if (_sinceReadingS > LongestGapS)
            {
                _outages.Interrupt();
            }
        }
    }

    private void AddPressure(float spanS, float heightM, bool isAtRest)
    {
        _sinceReadingS += spanS;
        _settlingS -= _settlingS > 0 ? spanS : 0;
        _outages.Elapse(spanS);
        if (Sampler.IsMissing || Elevator.IsRiding || !isAtRest)
        {
            _restSumM = _restCount = 0;
        }

        if (Sampler.IsMissing)
        {
            _filter.Widen(OneSensorWanderM * OneSensorWanderM * spanS);
            _outages.LoseBarometer(spanS);
        }
        else if (!Elevator.IsRiding && !Sampler.IsStale && _settlingS <= 0)
        {
            _restSumM += heightM;
            _restCount++;
            if (!isAtRest || _sinceReadingS >= ReadingS)
            {
                Read(_restSumM / _restCount);
                _restSumM = _sinceReadingS = _outages.BarometerGapS = _restCount = 0;
            }
        }

        Publish();
    }

    private void Read(float heightM)
    {
        if (_outages.BarometerGapS > 0)
        {
            // Anything larger shows as a jump.
            float unseenM = Numeric.Clamp(UnseenClimbMps * _outages.BarometerGapS, 0, HeightFilter.LeastFanM / 2);
            _filter.Widen(unseenM * unseenM);
        }

        _filter.Elapse(_sinceReadingS, Pressure.Noise.WanderVariance);
        Pressure.Add(
            heightM,
            _sinceReadingS < LongestGapS ? _sinceReadingS : 1,
            mayBeRiding: Elevator.SuspectedS > 0,
            isBlind: _outages.IsBlind,
            isClimbing: _sinceStairsS < JustClimbedS || _mayBeClimbing);
    }

    private void Publish()
    {
        float variance = _filter.Variance;
        HeightM = _filter.HeightM;
        if (Elevator.IsConfirmed)
        {
            float riseM = Elevator.RiseM;
            HeightM += riseM;
            variance += Elevator.Variance + RidingSigmaShare * RidingSigmaShare * riseM * riseM;
        }

        // Doubt is the size of a possible error, and is kept inside two sigma.
        float doubtM = Pressure.DoubtM;
        SigmaM = Numeric.Sqrt(SigmaMargin * SigmaMargin * variance + doubtM * doubtM / 3 + LeastSigmaM * LeastSigmaM);
        WalkedLevelM = Elevator.IsRiding || Pressure.Trend.IsFollowing ? 0 : WalkedLevelM;
        IsUnchecked = _outages.IsUnchecked || Sampler.IsStale || Pressure.IsUnexplained;
    }
}
