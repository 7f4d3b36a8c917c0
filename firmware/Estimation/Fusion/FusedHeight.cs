using Aed.Firmware.Estimation.Gait;

namespace Aed.Firmware.Estimation.Fusion;

/// <summary>The default method: motion says whether the wearer is changing height, and pressure says by how much.</summary>
internal sealed class FusedHeight
{
    private const float ReadingS = 0.9f;
    private const float JustClimbedS = 3;

    private const float NegligibleVariance = 0.02f;

    /// <summary>Stairs after this long without any are probably another staircase.</summary>
    private const float SameStaircaseS = 20;

    // A stride's rise is as noisy as the vertical velocity that strides leave over.
    private const float LeastRiseNoiseM = 0.015f, RiseNoisePerMps = 0.3f, RiseNoisePerSquaredMps = 2;
    private const float RoughnessShare = 0.05f, FirstRoughnessMps = 0.1f;

    /// <summary>A shorter free fall is a jump or a trip: this one drops a metre.</summary>
    private const float LeastDropS = 0.45f;

    private const float DropSigmaShare = 0.3f;

    /// <summary>Per root second: what may pass unseen with one sensor dead, and with both.</summary>
    private const float OneSensorWanderM = 0.02f, BlindWanderM = 0.5f;

    /// <summary>The cosine of a change of posture that alters the accelerometer's offset along the vertical.</summary>
    private const float SamePostureCosine = 0.95f;

    /// <summary>The filter takes its errors for independent, and real ones are not.</summary>
    private const float SigmaMargin = 1.25f;

    private const float LeastSigmaM = 0.05f;

    public float HeightM;
    public float SigmaM = LeastSigmaM;

    /// <summary>Riding, or following a pressure trend.</summary>
    public bool IsMoving;

    /// <summary>Of an elevator or an escalator.</summary>
    public float ClimbMps;

    /// <summary>How far the wearer has walked since the height last changed. An elevator's stop counts as far.</summary>
    public float WalkedLevelM;

    public readonly PressureSampler Sampler = new();
    public readonly ElevatorTracker Elevator = new();
    public readonly PressureFusion Pressure;

    private readonly HeightFilter filter = new();
    private float sinceReadingS;
    private float restSumM;
    private int restCount;
    private bool wasBlind;
    private float sinceStairsS = SameStaircaseS;
    private float roughness = FirstRoughnessMps * FirstRoughnessMps;
    private float postureX, postureY, postureZ;

    public FusedHeight() => Pressure = new PressureFusion(filter);

    /// <summary>Takes the span that the leg has just closed, and its class if it was a stride.</summary>
    public void AddSpan(Span span, LegTracker leg, StrideClassifier classifier)
    {
        sinceStairsS += leg.SpanS;
        bool isOnStairs = span == Span.Stride && classifier.Activity != Activity.Level;
        if (leg.FreeFallS > LeastDropS)
        {
            Drop(0.5f * Numeric.GravityMps2 * leg.FreeFallS * leg.FreeFallS);
        }
        else if (span == Span.Stride && !Elevator.IsRiding)
        {
            AddStride(leg.Shape, classifier, isOnStairs);
        }
        else if (span == Span.Rest)
        {
            WatchPosture(leg.Strapdown);
        }

        float pressureHeightM = Sampler.IsMissing ? 0 : Sampler.HeightM(leg.Stance.FramesSinceEnd);
        float strideM = span != Span.Stride ? 0 : isOnStairs && !Elevator.IsRiding ? 2 * StrideShape.WalkingLengthM : leg.Shape.LengthM;
        RideEvent ride = Elevator.Add(leg.SpanS, leg.UpwardMps2, span == Span.Rest, strideM);
        EndRide(Elevator.IsRiding && !Sampler.IsMissing ? Elevator.Check(leg.SpanS, pressureHeightM) : ride);
        AddPressure(leg.SpanS, pressureHeightM, span == Span.Rest);
    }

    public void AddWithoutMotion(float spanS)
    {
        EndRide(Elevator.Abandon());
        wasBlind = true;
        float wanderM = Sampler.IsMissing ? BlindWanderM : OneSensorWanderM;
        filter.Widen(wanderM * wanderM * spanS);
        AddPressure(spanS, Sampler.IsMissing ? 0 : Sampler.HeightM(0), isAtRest: true);
    }

    /// <summary>The wearer has arrived on a floor at this height.</summary>
    public void Relevel(float heightM)
    {
        float beforeM = filter.HeightM;
        filter.Relevel(heightM);
        Pressure.Shift(filter.HeightM - beforeM);
        Publish();
    }

    /// <summary>Declares the present height, and forgets all doubt about it.</summary>
    public void SetHeight(float heightM, float sigmaM)
    {
        heightM -= Elevator.IsRiding ? Elevator.RiseM : 0;
        Pressure.Shift(heightM - filter.HeightM);
        Pressure.ClearDoubt();
        filter.SetHeight(heightM, sigmaM * sigmaM);
        Publish();
    }

    private void AddStride(StrideShape stride, StrideClassifier classifier, bool isOnStairs)
    {
        roughness += RoughnessShare * (stride.ErrorZMps * stride.ErrorZMps - roughness);
        if (isOnStairs && sinceStairsS > SameStaircaseS)
        {
            filter.StartStaircase();
        }

        if (isOnStairs || classifier.IsAtEnd || classifier.ShareVariance > NegligibleVariance)
        {
            float noiseM = LeastRiseNoiseM + RiseNoisePerMps * Numeric.Sqrt(roughness) + RiseNoisePerSquaredMps * roughness;
            filter.Climb(classifier, stride.RiseM, noiseM);
        }

        sinceStairsS = isOnStairs ? 0 : sinceStairsS;
        WalkedLevelM = isOnStairs ? 0 : WalkedLevelM + stride.LengthM;
        Pressure.AddLevelStride(isOnStairs ? 0 : stride.RiseM - stride.UsualRiseM);
    }

    private void Drop(float depthM)
    {
        filter.Ride(-depthM, DropSigmaShare * DropSigmaShare * depthM * depthM);
        Pressure.SkipStep();
        WalkedLevelM = 0;
    }

    private void WatchPosture(Strapdown attitude)
    {
        float x = 2 * (attitude.Qx * attitude.Qz - attitude.Qw * attitude.Qy);
        float y = 2 * (attitude.Qy * attitude.Qz + attitude.Qw * attitude.Qx);
        float z = 1 - 2 * (attitude.Qx * attitude.Qx + attitude.Qy * attitude.Qy);
        if (x * postureX + y * postureY + z * postureZ < SamePostureCosine)
        {
            Elevator.ForgetGravity();
            postureX = x;
            postureY = y;
            postureZ = z;
        }
    }

    private void EndRide(RideEvent ride)
    {
        if (ride == RideEvent.Arrived)
        {
            filter.Ride(Elevator.RiseM, Elevator.Variance);
            Pressure.SkipStep();
            Elevator.SuspectedS = 0;
            WalkedLevelM = float.MaxValue;
            restSumM = restCount = 0;
        }
        else if (ride == RideEvent.Abandoned && Sampler.IsMissing)
        {
            filter.Widen(Elevator.RiseM * Elevator.RiseM / 2);
        }
    }

    /// <summary>Each stride gives one reading. At rest, readings are averaged to about the same rate.</summary>
    private void AddPressure(float spanS, float heightM, bool isAtRest)
    {
        sinceReadingS += spanS;
        if (Sampler.IsMissing || Elevator.IsRiding || !isAtRest)
        {
            restSumM = restCount = 0;
        }

        if (Sampler.IsMissing)
        {
            filter.Widen(OneSensorWanderM * OneSensorWanderM * spanS);
            wasBlind = true;
        }
        else if (!Elevator.IsRiding)
        {
            restSumM += heightM;
            restCount++;
            if (!isAtRest || sinceReadingS >= ReadingS)
            {
                // After a gap, whatever the barometer gained unexplained is judged as if it had come at once.
                filter.Elapse(sinceReadingS, Pressure.Jumps.NoiseVariance);
                Pressure.Add(restSumM / restCount, sinceReadingS < 3 ? sinceReadingS : 1, Elevator.SuspectedS > 0, wasBlind, sinceStairsS < JustClimbedS);
                wasBlind &= Pressure.Jumps.IsJumping;
                restSumM = sinceReadingS = restCount = 0;
            }
        }

        Publish();
    }

    private void Publish()
    {
        const float RidingSigmaShare = 0.015f;
        float riseM = Elevator.IsRiding ? Elevator.RiseM : 0;
        float variance = filter.Variance + (Elevator.IsRiding ? Elevator.Variance + RidingSigmaShare * RidingSigmaShare * riseM * riseM : 0);

        // Doubt is the size of a possible error, so it is worth two sigma.
        HeightM = filter.HeightM + riseM;
        SigmaM = Numeric.Sqrt(SigmaMargin * SigmaMargin * variance + Pressure.DoubtM * Pressure.DoubtM / 3 + LeastSigmaM * LeastSigmaM);
        ClimbMps = Elevator.IsRiding ? Elevator.VelocityMps : Pressure.ClimbMps;
        IsMoving = Elevator.IsRiding || Pressure.ClimbMps != 0;
        WalkedLevelM = Elevator.IsRiding || Pressure.IsFollowing ? 0 : WalkedLevelM;
    }
}
