using Aed.Firmware.Estimation.Fusion;
using Aed.Firmware.Estimation.Gait;

namespace Aed.Firmware.Estimation;

/// <summary>The default method, from frames of leg motion to strides, activity and height.</summary>
internal sealed class FusedEstimator
{
    /// <summary>A shorter gap in the IMU's samples is bridged.</summary>
    private const float BlindSpanS = 0.25f;

    private const float StillAfterS = 2.4f;
    private const float SlowestEscalatorMps = 0.12f;

    public readonly LegTracker Leg = new();
    public readonly HeadingTracker Heading = new();
    public readonly FusedHeight Height = new();

    /// <summary>On stairs, riding, or following a trend in pressure.</summary>
    public bool IsChangingHeight;

    private readonly Estimate estimate;
    private readonly StrideClassifier classifier = new();
    private float blindS;
    private float sinceStrideS = StillAfterS;

    /// <summary>Writes everything in the estimate but the height, its sigma and the floor.</summary>
    public FusedEstimator(Estimate estimate) => this.estimate = estimate;

    /// <summary>Takes the frame that the strapdown has just closed. True when there is a new height.</summary>
    public bool AddFrame()
    {
        LegTracker leg = Leg;
        Height.Sampler.CloseFrame(leg.Strapdown.FrameS);
        Span span = leg.AddFrame();
        estimate.IsInStance = leg.Stance.IsInStance;
        if (span == Span.None)
        {
            if (Height.SwingRiseM != 0 && !estimate.IsInStance)
            {
                estimate.HeightM += Height.SwingRiseM;
                Height.SwingRiseM = 0;
            }

            if (leg.LongestFallS > LegTracker.LeastDropS)
            {
                estimate.IsFloorCertain = false;
            }

            return false;
        }

        blindS = 0;
        sinceStrideS += leg.SpanS;
        Heading.Elapse(leg.SpanS);
        if (span == Span.Stride)
        {
            AddStride();
        }

        Height.AddSpan(span, leg, classifier);
        Describe();
        return true;
    }

    /// <summary>True once the gap is too long to bridge, and then whenever there is a new height.</summary>
    public bool AdvanceWithoutMotion(float dtS)
    {
        Height.Sampler.CloseFrame(dtS);
        blindS += dtS;
        if (blindS < BlindSpanS)
        {
            return false;
        }

        sinceStrideS = StillAfterS;
        estimate.IsImuMissing = true;
        Height.AddWithoutMotion(blindS);
        blindS = 0;
        Describe();
        return true;
    }

    private void AddStride()
    {
        if (Leg.IsAligned && !Height.Elevator.IsConfirmed)
        {
            Leg.Shape.Roughness.Add(Leg.Shape.ErrorZMps);
            classifier.Classify(Leg.Shape.Features);
        }
        else
        {
            classifier.AssumeLevel();
        }

        sinceStrideS = 0;
        estimate.Steps += 2;
        estimate.Strides++;
        estimate.StrideLengthM = Leg.Shape.LengthM;
        estimate.StrideTurnRad = Heading.TurnRad(Leg.Shape);
    }

    private void Describe()
    {
        FusedHeight height = Height;
        float climbMps = height.Pressure.Trend.ClimbMps;
        bool isStriding = sinceStrideS < StillAfterS;
        IsChangingHeight = height.Elevator.IsRiding || climbMps != 0 || (isStriding && classifier.Activity != Activity.Level);
        estimate.IsBarometerMissing = height.Sampler.IsMissing;
        estimate.IsPressureRejected = height.Pressure.IsRejecting && !height.Sampler.IsMissing;
        if (height.Elevator.IsConfirmed)
        {
            estimate.Activity = height.Elevator.RiseM > 0 ? Activity.ElevatorUp : Activity.ElevatorDown;
        }
        else if (isStriding)
        {
            estimate.Activity = classifier.Activity;
        }
        else if (climbMps * climbMps > SlowestEscalatorMps * SlowestEscalatorMps && !estimate.IsLying && !estimate.IsImuMissing)
        {
            estimate.Activity = climbMps > 0 ? Activity.EscalatorUp : Activity.EscalatorDown;
        }
        else
        {
            estimate.Activity = Activity.Still;
        }
    }
}
