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

    private const float LongestGapS = 1e6f;

    /// <summary>Beyond any IMU's range, for the squares of acceleration and rate together.</summary>
    private const float MostSquaredReading = 1e6f;

    /// <summary>Further than across a landing.</summary>
    private const float ArrivalWalkM = 3.5f;

    /// <summary>An anchor heard on the stairs places the wearer only to within about this much.</summary>
    private const float PassingAnchorSigmaM = 1;

    public readonly Estimate Estimate = new();

    private readonly FusedEstimator fused;
    private readonly FloorTracker floors = new();
    private readonly WellbeingMonitor wellbeing;

    // Held here because every sample needs them.
    private readonly Strapdown strapdown;
    private readonly PressureSampler sampler;

    /// <summary>
    /// Made when one of the paper's methods is first chosen. It runs instead of the fused one, as both would not fit.
    /// </summary>
    private PaperEstimator? paper;

    private bool usesPaper;
    private int paperStrides;

    /// <summary>Added to the running method's own height.</summary>
    private float datumM;

    private bool needsAlignment = true;
    private bool needsRelevelling;
    private bool isResumed;

    public AltitudeEstimator()
    {
        fused = new FusedEstimator(Estimate);
        wellbeing = new WellbeingMonitor(Estimate);
        strapdown = fused.Leg.Strapdown;
        sampler = fused.Height.Sampler;
        Estimate.SigmaM = fused.Height.SigmaM;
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

        AddBoundedMotion(dtS, ax, ay, az, gx, gy, gz);
    }

    /// <summary>Skips the checks of <see cref="AddMotion"/>, which a fixed step and 16-bit counts cannot fail.</summary>
    public void AddBoundedMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (needsAlignment)
        {
            fused.Leg.Align(ax, ay, az);
            needsAlignment = Estimate.IsImuMissing = false;
        }

        wellbeing.Add(dtS, ax, ay, az, gx, gy, gz);
        if (usesPaper
            ? paper!.AddMotion(dtS, ax, ay, az, gx, gy, gz)
            : strapdown.Add(dtS, ax, ay, az, gx, gy, gz) && fused.AddFrame())
        {
            Publish();
        }
    }

    public void AddPressure(float pa)
    {
        if (!(pa >= Atmosphere.LeastPa && pa <= Atmosphere.MostPa))
        {
            return;
        }

        if (usesPaper)
        {
            paper!.AddPressure(pa);
        }
        else
        {
            sampler.SumPa += pa;
            sampler.Count++;
        }
    }

    /// <summary>In µT, in the IMU's axes. A few readings a second are enough.</summary>
    public void AddMagneticField(float x, float y, float z)
    {
        if (Estimate.IsInStance && fused.Heading.WantsField && fused.Leg.IsAligned && x * x + y * y + z * z < MostSquaredReading)
        {
            fused.Heading.AddField(strapdown, x, y, z);
        }
    }

    /// <summary>Lets time pass while the IMU gives nothing.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (!(dtS > 0 && dtS < LongestGapS))
        {
            return;
        }

        if (usesPaper)
        {
            paper!.AdvanceWithoutMotion(dtS);
        }

        if (usesPaper || fused.AdvanceWithoutMotion(dtS))
        {
            needsAlignment = Estimate.IsImuMissing = true;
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
            paperStrides = paper.Gait.Strides;
            datumM = Estimate.HeightM;
        }
        else
        {
            needsAlignment = true;
            fused.Height.Restart(Estimate.HeightM, Estimate.SigmaM);
            datumM = 0;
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
        bool isPassing = !usesPaper && fused.IsChangingHeight;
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
            datumM -= Estimate.HeightM;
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
        if (usesPaper)
        {
            datumM = heightM - paper!.HeightM;
        }
        else
        {
            fused.Height.SetHeight(heightM - datumM, sigmaM);
        }

        Publish();
    }

    private void Publish()
    {
        Estimate estimate = Estimate;
        FusedHeight height = fused.Height;
        if (usesPaper)
        {
            PublishPaper(paper!);
        }
        else
        {
            estimate.HeightM = height.HeightM + datumM;
            estimate.SigmaM = height.SigmaM;
        }

        estimate.HasFloor = floors.IsAnchored;
        if (!floors.IsAnchored)
        {
            estimate.IsFloorCertain = false;
            return;
        }

        floors.Update(estimate.HeightM, estimate.SigmaM);
        needsRelevelling |= height.WalkedLevelM < ArrivalWalkM;
        if (needsRelevelling && height.WalkedLevelM >= ArrivalWalkM && floors.IsOnFloor && !usesPaper)
        {
            needsRelevelling = false;
            height.Relevel(floors.FloorHeightM - datumM);
            estimate.HeightM = height.HeightM + datumM;
            estimate.SigmaM = height.SigmaM;
        }

        // With one sensor there is nothing to catch an escalator or a fan, and the paper's methods take weather for height.
        estimate.FloorLevel = floors.Level;
        estimate.IsFloorCertain = floors.IsOnFloor && !isResumed && !usesPaper && !fused.IsChangingHeight && !height.IsRecovering;
    }

    private void PublishPaper(PaperEstimator source)
    {
        Estimate estimate = Estimate;
        estimate.HeightM = source.HeightM + datumM;
        estimate.SigmaM = source.SigmaM;
        estimate.Activity = source.Activity;
        estimate.IsInStance = source.Gait.IsInStance;
        estimate.IsBarometerMissing = !source.HasBarometer;
        estimate.IsPressureRejected = false;
        estimate.Steps += 2 * (source.Gait.Strides - paperStrides);
        paperStrides = source.Gait.Strides;
    }
}
