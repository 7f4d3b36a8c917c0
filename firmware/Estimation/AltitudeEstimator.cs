using Aed.Firmware.Estimation.Fusion;
using Aed.Firmware.Estimation.Gait;
using Aed.Firmware.Estimation.Paper;
using Aed.Firmware.Estimation.Wellbeing;

namespace Aed.Firmware.Estimation;

/// <summary>Samples from the calf in; height, floor and activity out. Causal, and allocates only when it is set up.</summary>
internal sealed class AltitudeEstimator
{
    /// <summary>Across a longer step the leg has moved too far to integrate.</summary>
    private const float LongestSampleS = 0.25f;

    /// <summary>Beyond any IMU's range, for the squares of acceleration and rate together.</summary>
    private const float MostSquaredReading = 1e6f;

    /// <summary>A shorter gap in the IMU's samples is bridged.</summary>
    private const float BlindSpanS = 0.25f;

    private const float StillAfterS = 2.4f;

    /// <summary>Further than across a landing.</summary>
    private const float ArrivalWalkM = 3.5f;

    /// <summary>An anchor heard on the stairs places the wearer only to within about this much.</summary>
    private const float PassingAnchorSigmaM = 1;

    private const float SlowestEscalatorMps = 0.12f;

    public readonly Estimate Estimate = new();

    private readonly LegTracker leg = new();
    private readonly StrideClassifier classifier = new();
    private readonly HeadingTracker heading = new();
    private readonly FusedHeight fused = new();
    private readonly FloorTracker floors = new();
    private readonly Strapdown strapdown;
    private readonly PressureSampler sampler;
    private readonly WellbeingMonitor wellbeing;

    /// <summary>Made when one of the paper's methods is first chosen.</summary>
    private PaperEstimator? paper;

    private bool usesPaper;
    private float paperDatumM;
    private float zeroM;
    private bool needsAlignment = true;
    private float blindS;
    private float sinceStrideS = StillAfterS;
    private bool needsRelevelling;
    private bool isResumed;

    public AltitudeEstimator()
    {
        strapdown = leg.Strapdown;
        sampler = fused.Sampler;
        wellbeing = new WellbeingMonitor(Estimate);
        Estimate.SigmaM = fused.SigmaM;
    }

    public Method Method { get; private set; }

    /// <summary>One IMU sample, in m/s² with gravity and rad/s, taken dtS after the last.</summary>
    public void AddMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        // Written so that a NaN fails it.
        if (!(dtS > 0 && dtS <= LongestSampleS && ax * ax + ay * ay + az * az + gx * gx + gy * gy + gz * gz < MostSquaredReading))
        {
            AdvanceWithoutMotion(dtS);
            return;
        }

        if (needsAlignment)
        {
            leg.Align(ax, ay, az);
            needsAlignment = Estimate.IsImuMissing = false;
        }

        wellbeing.Add(dtS, ax, ay, az, gx, gy, gz);
        if (usesPaper)
        {
            paper!.AddMotion(dtS, ax, ay, az, gx, gy, gz);
        }

        if (strapdown.Add(dtS, ax, ay, az, gx, gy, gz))
        {
            AddFrame();
        }
    }

    public void AddPressure(float pa)
    {
        if (pa >= Atmosphere.LeastPa && pa <= Atmosphere.MostPa)
        {
            sampler.SumPa += pa;
            sampler.Count++;
            if (usesPaper)
            {
                paper!.AddPressure(pa);
            }
        }
    }

    /// <summary>In µT, in the IMU's axes. A few readings a second are enough.</summary>
    public void AddMagneticField(float x, float y, float z)
    {
        if (heading.WantsField && Estimate.IsInStance && leg.IsAligned && x * x + y * y + z * z < MostSquaredReading)
        {
            heading.AddField(strapdown, x, y, z);
        }
    }

    /// <summary>Lets time pass while the IMU gives nothing.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (!(dtS > 0 && dtS < float.MaxValue))
        {
            return;
        }

        sampler.CloseFrame(dtS);
        if (usesPaper)
        {
            paper!.AdvanceWithoutMotion(dtS);
        }

        blindS += dtS;
        if (blindS >= BlindSpanS)
        {
            needsAlignment = Estimate.IsImuMissing = true;
            sinceStrideS = StillAfterS;
            fused.AddWithoutMotion(blindS);
            blindS = 0;
            Publish();
        }
    }

    /// <summary>The height carries on from where it is.</summary>
    public void SetMethod(Method method)
    {
        if (method == Method)
        {
            return;
        }

        Method = method;
        usesPaper = method != Method.Fused;
        if (usesPaper)
        {
            paper ??= new PaperEstimator();
            paper.Reset(method);
            paperDatumM = Estimate.HeightM;
        }

        Publish();
    }

    /// <summary>The site's floors, lowest first. The arrays are kept, not copied. Drops the anchor.</summary>
    public void SetFloors(int[] levels, float[] heightsM, int count)
    {
        floors.SetFloors(levels, heightsM, count);
        Publish();
    }

    /// <summary>Says that the wearer is on this floor now. False if the site has no such level.</summary>
    public bool Anchor(int level)
    {
        int floor = floors.Find(level);
        if (floor < 0)
        {
            return false;
        }

        // The first anchor ties the site to the height. Later ones correct the height.
        float heightM = Estimate.HeightM;
        bool isPassing = IsChangingHeight();
        if (floors.IsAnchored && !isResumed)
        {
            float aboveM = floors.AboveM(floor, heightM);
            if (isPassing && Numeric.Abs(aboveM) < 3 * PassingAnchorSigmaM)
            {
                return true;
            }

            heightM -= aboveM;
        }

        floors.Anchor(floor, heightM);
        isResumed = false;
        SetHeight(heightM, isPassing ? PassingAnchorSigmaM : 0);
        return true;
    }

    /// <summary>Carries on from a floor remembered over a reboot. It is not certain until the next anchor.</summary>
    public bool Resume(int level)
    {
        if (!Anchor(level))
        {
            return false;
        }

        isResumed = true;
        Publish();
        return true;
    }

    /// <summary>Makes the present height zero. The floor stays, and so does any doubt about it.</summary>
    public void Zero()
    {
        if (floors.IsAnchored)
        {
            zeroM += Estimate.HeightM;
            floors.MoveDatum(Estimate.HeightM);
            Publish();
        }
        else
        {
            SetHeight(0, 0);
        }
    }

    private void SetHeight(float heightM, float sigmaM)
    {
        fused.SetHeight(heightM + zeroM, sigmaM);
        paperDatumM = usesPaper ? heightM + zeroM - paper!.HeightM : 0;
        Publish();
    }

    private void AddFrame()
    {
        sampler.CloseFrame(strapdown.FrameS);
        Span span = leg.AddFrame();
        bool isInStance = Estimate.IsInStance = leg.Stance.IsInStance;
        if (span == Span.None)
        {
            if (!isInStance && !usesPaper)
            {
                Estimate.HeightM += fused.SwingRiseM;
                fused.SwingRiseM = 0;
            }

            Estimate.IsFloorCertain &= leg.LongestFallS < LegTracker.LeastDropS;
            return;
        }

        blindS = 0;
        sinceStrideS += leg.SpanS;
        heading.Elapse(leg.SpanS);
        if (span == Span.Stride)
        {
            AddStride();
        }

        fused.AddSpan(span, leg, classifier);
        Publish();
    }

    private void AddStride()
    {
        if (leg.IsAligned && !fused.Elevator.IsRiding)
        {
            classifier.Classify(leg.Shape.Features);
        }
        else
        {
            classifier.AssumeLevel();
        }

        sinceStrideS = 0;
        Estimate.Steps += 2;
        Estimate.Strides++;
        Estimate.StrideLengthM = leg.Shape.LengthM;
        Estimate.StrideTurnRad = heading.TurnRad(leg.Shape);
    }

    private bool IsChangingHeight() => fused.IsMoving || (sinceStrideS < StillAfterS && classifier.Activity != Activity.Level);

    private void Publish()
    {
        Estimate estimate = Estimate;
        estimate.HeightM = (usesPaper ? paper!.HeightM + paperDatumM : fused.HeightM) - zeroM;
        estimate.SigmaM = usesPaper ? paper!.SigmaM : fused.SigmaM;
        estimate.Activity = FindActivity();
        estimate.IsBarometerMissing = sampler.IsMissing;
        estimate.IsPressureRejected = fused.Pressure.IsRejecting && !sampler.IsMissing && !usesPaper;
        estimate.HasFloor = floors.IsAnchored;
        estimate.IsFloorCertain = false;
        if (!floors.IsAnchored)
        {
            return;
        }

        floors.Update(estimate.HeightM, estimate.SigmaM);
        needsRelevelling |= fused.WalkedLevelM < ArrivalWalkM;
        if (needsRelevelling && fused.WalkedLevelM >= ArrivalWalkM && floors.IsOnFloor && !usesPaper)
        {
            needsRelevelling = false;
            fused.Relevel(floors.FloorHeightM + zeroM);
            estimate.HeightM = fused.HeightM - zeroM;
            estimate.SigmaM = fused.SigmaM;
        }

        // With one sensor there is nothing to catch an escalator, or a fan.
        estimate.FloorLevel = floors.Level;
        estimate.IsFloorCertain = floors.IsOnFloor && !isResumed && !IsChangingHeight() && !sampler.IsMissing && !estimate.IsImuMissing;
    }

    private Activity FindActivity()
    {
        float climbMps = fused.Pressure.ClimbMps;
        if (fused.Elevator.IsConfirmed)
        {
            return fused.Elevator.RiseM > 0 ? Activity.ElevatorUp : Activity.ElevatorDown;
        }

        if (sinceStrideS < StillAfterS)
        {
            return classifier.Activity;
        }

        bool isOnEscalator = !Estimate.IsLying && !Estimate.IsImuMissing && climbMps * climbMps > SlowestEscalatorMps * SlowestEscalatorMps;
        return !isOnEscalator ? Activity.Still : climbMps > 0 ? Activity.EscalatorUp : Activity.EscalatorDown;
    }
}
