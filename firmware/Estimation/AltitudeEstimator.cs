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

    private readonly FusedEstimator _fused;
    private readonly FloorTracker _floors = new();
    private readonly WellbeingMonitor _wellbeing;

    // Held here because every sample needs them.
    private readonly Strapdown _strapdown;
    private readonly PressureSampler _sampler;

    /// <summary>
    /// Made when one of the paper's methods is first chosen. It runs instead of the fused one, as both would not fit.
    /// </summary>
    private PaperEstimator? _paper;

    private bool _usesPaper;
    private int _paperStrides;

    /// <summary>Added to the running method's own height.</summary>
    private float _datumM;

    private bool _needsAlignment = true;
    private bool _needsRelevelling;
    private bool _isResumed;

    public AltitudeEstimator()
        : this(new StrideNetwork())
    {
    }

    public AltitudeEstimator(IStrideModel strideModel)
    {
        _fused = new FusedEstimator(Estimate, strideModel);
        _wellbeing = new WellbeingMonitor(Estimate);
        _strapdown = _fused.Leg.Strapdown;
        _sampler = _fused.Height.Sampler;
        Estimate.SigmaM = _fused.Height.SigmaM;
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
        if (_needsAlignment)
        {
            _fused.Leg.Align(ax, ay, az);
            _needsAlignment = Estimate.IsImuMissing = false;
        }

        _wellbeing.Add(dtS, ax, ay, az, gx, gy, gz);
        if (_usesPaper
            ? _paper!.AddMotion(dtS, ax, ay, az, gx, gy, gz)
            : _strapdown.Add(dtS, ax, ay, az, gx, gy, gz) && _fused.AddFrame())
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

        _wellbeing.PressurePa = pa;
        if (_usesPaper)
        {
            _paper!.AddPressure(pa);
        }
        else
        {
            _sampler.SumPa += pa;
            _sampler.Count++;
        }
    }

    /// <summary>In µT, in the IMU's axes. A few readings a second are enough.</summary>
    public void AddMagneticField(float x, float y, float z)
    {
        if (Estimate.IsInStance && _fused.Heading.WantsField && _fused.Leg.IsAligned
            && x * x + y * y + z * z < MostSquaredReading)
        {
            _fused.Heading.AddField(_strapdown, x, y, z);
        }
    }

    /// <summary>Lets time pass while the IMU gives nothing.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (!(dtS > 0 && dtS < LongestGapS))
        {
            return;
        }

        if (_usesPaper)
        {
            _paper!.AdvanceWithoutMotion(dtS);
        }

        if (_usesPaper || _fused.AdvanceWithoutMotion(dtS))
        {
            _needsAlignment = Estimate.IsImuMissing = true;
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
        _usesPaper = method != Method.Fused;
        if (_usesPaper)
        {
            _paper ??= new PaperEstimator();
            _paper.Reset(method);
            _paperStrides = _paper.Gait.Strides;
            _datumM = Estimate.HeightM;
        }
        else
        {
            _needsAlignment = true;
            _fused.Height.Restart(Estimate.HeightM, Estimate.SigmaM);
            _datumM = 0;
        }

        Publish();
    }

    /// <summary>The site's floors, lowest first. The arrays are kept, not copied. Drops the anchor.</summary>
    public void SetFloors(int[] levels, float[] heightsM, int count)
    {
        _floors.SetFloors(levels, heightsM, count);
        Publish();
    }

    /// <summary>Says that the wearer is on this floor now. False if the site has no such level.</summary>
    public bool Anchor(int level)
    {
        int floor = _floors.Find(level);
        if (floor < 0)
        {
            return false;
        }

        // The first anchor ties the site to the height. Later ones correct the height.
        float heightM = Estimate.HeightM;
        bool isPassing = !_usesPaper && _fused.IsChangingHeight;
        if (_floors.IsAnchored && !_isResumed)
        {
            float aboveM = _floors.AboveM(floor, heightM);
            if (isPassing && Numeric.Abs(aboveM) < 3 * PassingAnchorSigmaM)
            {
                return true;
            }

            heightM -= aboveM;
        }

        _floors.Anchor(floor, heightM);
        _isResumed = false;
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

        _isResumed = true;
        Publish();
        return true;
    }

    /// <summary>Makes the present height zero. The floor stays, and so does any doubt about it.</summary>
    public void Zero()
    {
        if (_floors.IsAnchored)
        {
            _datumM -= Estimate.HeightM;
            _floors.MoveDatum(Estimate.HeightM);
            Publish();
        }
        else
        {
            SetHeight(0, 0);
        }
    }

    private void SetHeight(float heightM, float sigmaM)
    {
        if (_usesPaper)
        {
            _datumM = heightM - _paper!.HeightM;
        }
        else
        {
            _fused.Height.SetHeight(heightM - _datumM, sigmaM);
        }

        Publish();
    }

    private void Publish()
    {
        Estimate estimate = Estimate;
        FusedHeight height = _fused.Height;
        if (_usesPaper)
        {
            PublishPaper(_paper!);
        }
        else
        {
            estimate.HeightM = height.HeightM + _datumM;
            estimate.SigmaM = height.SigmaM;
        }

        estimate.HasFloor = _floors.IsAnchored;
        if (!_floors.IsAnchored)
        {
            estimate.IsFloorCertain = false;
            return;
        }

        _floors.Update(estimate.HeightM, estimate.SigmaM);
        _needsRelevelling |= height.WalkedLevelM < ArrivalWalkM;
        if (_needsRelevelling && height.WalkedLevelM >= ArrivalWalkM && _floors.IsOnFloor && !_usesPaper)
        {
            _needsRelevelling = false;
            height.Relevel(_floors.FloorHeightM - _datumM);
            estimate.HeightM = height.HeightM + _datumM;
            estimate.SigmaM = height.SigmaM;
        }

        // With one sensor there is nothing to catch an escalator or a fan, and the paper's methods take weather for height.
        estimate.FloorLevel = _floors.Level;
        estimate.IsFloorCertain = _floors.IsCertain && !_isResumed && !_usesPaper && !_fused.IsChangingHeight
            && !height.IsUnchecked;
    }

    private void PublishPaper(PaperEstimator source)
    {
        Estimate estimate = Estimate;
        estimate.HeightM = source.HeightM + _datumM;
        estimate.SigmaM = source.SigmaM;
        estimate.Activity = source.Activity;
        estimate.IsInStance = source.Gait.IsInStance;
        estimate.IsBarometerMissing = !source.HasBarometer;
        estimate.IsPressureRejected = false;
        estimate.Steps += 2 * (source.Gait.Strides - _paperStrides);
        _paperStrides = source.Gait.Strides;
    }
}
