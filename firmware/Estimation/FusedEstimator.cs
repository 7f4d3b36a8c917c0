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

    private readonly Estimate _estimate;
    private readonly StrideClassifier _classifier;
    private float _blindS;
    private float _sinceStrideS = StillAfterS;

    /// <summary>Writes everything in the estimate but the height, its sigma and the floor.</summary>
    public FusedEstimator(Estimate estimate, IStrideModel strideModel)
    {
        _estimate = estimate;
        _classifier = new StrideClassifier(strideModel);
    }

    /// <summary>Takes the frame that the strapdown has just closed. True when there is a new height.</summary>
    public bool AddFrame()
    {
        LegTracker leg = Leg;
        Height.Sampler.CloseFrame(leg.Strapdown.FrameS);
        Span span = leg.AddFrame();
        _estimate.IsInStance = leg.Stance.IsInStance;
        if (span == Span.None)
        {
            if (Height.SwingRiseM != 0 && !_estimate.IsInStance)
            {
                _estimate.HeightM += Height.SwingRiseM;
                Height.SwingRiseM = 0;
            }

            if (leg.LongestFallS > LegTracker.LeastDropS)
            {
                _estimate.IsFloorCertain = false;
            }

            return false;
        }

        _blindS = 0;
        _sinceStrideS += leg.SpanS;
        Heading.Elapse(leg.SpanS);
        if (span == Span.Stride)
        {
            AddStride();
        }

        Height.AddSpan(span, leg, _classifier);
        Describe();
        return true;
    }

    /// <summary>True once the gap is too long to bridge, and then whenever there is a new height.</summary>
    public bool AdvanceWithoutMotion(float dtS)
    {
        Height.Sampler.CloseFrame(dtS);
        _blindS += dtS;
        if (_blindS < BlindSpanS)
        {
            Height.NoteLostSamples();
            return false;
        }

        _sinceStrideS = StillAfterS;
        _estimate.IsImuMissing = true;
        Height.AddWithoutMotion(_blindS);
        _blindS = 0;
        Describe();
        return true;
    }

    private void AddStride()
    {
        if (Leg.IsAligned && !Height.Elevator.IsConfirmed)
        {
            Leg.Shape.Roughness.Add(Leg.Shape.ErrorZMps);
            _classifier.Classify(Leg.Shape.Features);
        }
        else
        {
            _classifier.AssumeLevel();
        }

        _sinceStrideS = 0;
        _estimate.Steps += 2;
        _estimate.Strides++;
        _estimate.StrideLengthM = Leg.Shape.LengthM;
        _estimate.StrideTurnRad = Heading.TurnRad(Leg.Shape);
    }

    private void Describe()
    {
        FusedHeight height = Height;
        float climbMps = height.Pressure.Trend.ClimbMps;
        bool isStriding = _sinceStrideS < StillAfterS;
        IsChangingHeight = height.Elevator.IsRiding || climbMps != 0 || (isStriding && _classifier.Activity != Activity.Level);
        _estimate.IsBarometerMissing = height.Sampler.IsMissing;
        _estimate.IsPressureRejected = height.Pressure.IsRejecting && !height.Sampler.IsMissing;
        if (height.Elevator.IsConfirmed)
        {
            _estimate.Activity = height.Elevator.RiseM > 0 ? Activity.ElevatorUp : Activity.ElevatorDown;
        }
        else if (isStriding)
        {
            _estimate.Activity = _classifier.Activity;
        }
        else if (climbMps * climbMps > SlowestEscalatorMps * SlowestEscalatorMps && !_estimate.IsLying && !_estimate.IsImuMissing)
        {
            _estimate.Activity = climbMps > 0 ? Activity.EscalatorUp : Activity.EscalatorDown;
        }
        else
        {
            _estimate.Activity = Activity.Still;
        }
    }
}
