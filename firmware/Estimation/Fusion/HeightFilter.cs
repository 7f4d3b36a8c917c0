using Aed.Firmware.Estimation.Gait;

namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Height, and what must be learnt to keep it right. Height changes only when told that the wearer climbed, so on the level
/// the barometer teaches the offset, and on stairs it teaches the rise.
/// </summary>
internal sealed class HeightFilter
{
    /// <summary>A smaller jump may be a gust, or strides miscounted.</summary>
    public const float LeastFanM = 1.3f;

    private const int Height = 0;

    /// <summary>Pressure height minus true height: weather, fans and the sensor's own offset.</summary>
    private const int Offset = 1;

    private const int OffsetRate = 2;

    /// <summary>The share by which pressure overstates a climb, mostly from the air's temperature.</summary>
    private const int AirScale = 3;

    /// <summary>The share by which the accelerometer overstates an elevator ride.</summary>
    private const int AccelerometerScale = 4;

    /// <summary>The size of a stair stride on this staircase, in this gait.</summary>
    private const int StairRise = 5;

    /// <summary>What integration adds to the rise of a stride, going up and going down.</summary>
    private const int UpBias = 6, DownBias = 7;

    /// <summary>The building's own pressure, which wanders but comes back.</summary>
    private const int Draught = 8;

    /// <summary>The sum of the jumps in pressure. It is kept apart from the offset because fans stop and doors close.</summary>
    private const int Fan = 9;

    /// <summary>
    /// The height change being worked out. It is last, so that measurements that do not need it can leave it out.
    /// </summary>
    private const int Rise = 10;

    private const int States = 11;

    // Standard deviations, at the start and then per root second or per event.
    private const float UsualStairRiseM = 0.33f, StairRiseSigmaM = 0.02f, MeasuredRiseSigmaM = 0.028f;
    private const float NewStaircaseSigmaM = 0.008f, EndStrideSigmaM = 0.1f, LeastEndSigmaM = 0.01f;
    private const float SteadyStrideSigmaM = 0.012f, RoughStrideSigmaM = 0.04f;
    private const float AirScaleSigma = 0.02f, AirScaleWander = 0.0001f, AccelerometerScaleSigma = 0.01f;
    private const float OffsetRateSigmaMps = 0.0007f, MostOffsetRateSigmaMps = 0.003f, OffsetRatePerWander = 0.001f;
    private const float LeastOffsetWanderM = 0.004f, OffsetPerWander = 0.26f;
    private const float DraughtS = 25, DraughtPerWander = 1.3f;
    private const float BiasSigmaM = 0.03f, BiasWanderM = 0.002f, NewGaitBiasSigmaM = 0.02f;
    private const float FloorSigmaM = 0.04f;

    private const float ShareVarianceScale = 1.5f;
    private const float MiscountSigmas = 2.8f, MiscountShare = 0.5f, MostMiscountM = 0.25f;
    private const float FanOffSigmas = 2.5f;
    private const float LongestTreadM = 0.45f, MostRisersForOne = 1.7f, LeastRisersForFour = 2.9f;
    private const float NewGaitSigmas = 2.5f;

    /// <summary>No leg climbs more in a stride, so a larger rise comes from a bad attitude.</summary>
    private const float MostStrideRiseM = 1;

    /// <summary>What was learnt of the stride biases is dropped if the sensor turns out this much rougher.</summary>
    private const float RougherVariance = 6;

    private const float GateSigmas = 3.5f, LeastGateM = 0.3f;

    // The states whose sum each measurement sees.
    private static readonly int[] PressureStates = { Height, Offset, Draught, Fan };
    private static readonly int[] FanStates = { Fan };
    private static readonly int[] UpRiseStates = { Rise, UpBias };
    private static readonly int[] DownRiseStates = { Rise, DownBias };
    private static readonly int[] HeightStates = { Height };

    private readonly KalmanFilter _filter = new(States);
    private float[] _lastCorrection = new float[States], _earlierCorrection = new float[States];
    private int _undoable;
    private bool _hasClimbed;
    private float _biasNoiseVariance;

    public HeightFilter()
    {
        _filter.Reset(OffsetRate, 0, OffsetRateSigmaMps * OffsetRateSigmaMps);
        _filter.Reset(AirScale, 0, AirScaleSigma * AirScaleSigma);
        _filter.Reset(AccelerometerScale, 0, AccelerometerScaleSigma * AccelerometerScaleSigma);
        _filter.Reset(StairRise, UsualStairRiseM, StairRiseSigmaM * StairRiseSigmaM);
    }

    public float HeightM => _filter.State[Height];

    public float StairRiseM => _filter.State[StairRise];

    public float Variance => _filter.Variance(Height);

    /// <summary>The air's wander is measured on the level, and all its ways of changing scale with that.</summary>
    public void Elapse(float seconds, float wanderVariance)
    {
        _filter.AddScaled(Offset, OffsetRate, seconds);
        _filter.AddVariance(
            Offset, seconds * (LeastOffsetWanderM * LeastOffsetWanderM + OffsetPerWander * OffsetPerWander * wanderVariance));
        float kept = DraughtS / (DraughtS + seconds);
        _filter.AddScaled(Draught, Draught, kept - 1);
        _filter.AddVariance(Draught, (1 - kept * kept) * DraughtPerWander * DraughtPerWander * wanderVariance);
        if (_filter.Variance(OffsetRate) < MostOffsetRateSigmaMps * MostOffsetRateSigmaMps)
        {
            _filter.AddVariance(OffsetRate, seconds * OffsetRatePerWander * OffsetRatePerWander * wanderVariance);
        }

        if (_filter.Variance(AirScale) < AirScaleSigma * AirScaleSigma)
        {
            _filter.AddVariance(AirScale, seconds * AirScaleWander * AirScaleWander);
        }
    }

    public void StartStaircase() => _filter.AddVariance(StairRise, NewStaircaseSigmaM * NewStaircaseSigmaM);

    /// <summary>A stride that may have been on stairs.</summary>
    public void Climb(StrideClassifier stride, StrideShape shape)
    {
        float share = stride.Share;
        float noiseM = shape.Roughness.RiseNoiseM;
        float steadySigmaM = shape.Roughness.IsPrecise ? SteadyStrideSigmaM : RoughStrideSigmaM;
        float sigmaM = stride.IsAtEnd ? Numeric.Clamp(noiseM + LeastEndSigmaM, 0, EndStrideSigmaM) : share * steadySigmaM;
        float variance = ShareVarianceScale * stride.ShareVariance * UsualStairRiseM * UsualStairRiseM + sigmaM * sigmaM;
        _filter.Reset(Rise, 0, variance);
        if (Numeric.Abs(share) > 0.5f)
        {
            MeasureRise(share, stride.IsAtEnd ? shape.RiseFromLevelM : shape.RiseM, shape);
        }
        else
        {
            _filter.AddScaled(Rise, StairRise, share);
        }

        if (stride.EarlierShare != 0)
        {
            _filter.AddScaled(Rise, StairRise, stride.EarlierShare);
        }

        AddRise();
    }

    /// <summary>A height change measured by acceleration alone: an elevator ride or a drop.</summary>
    public void Ride(float riseM, float variance)
    {
        _filter.Reset(Rise, riseM, variance);
        _filter.AddScaled(Rise, AccelerometerScale, -riseM);
        AddRise();
    }

    /// <summary>Moves the height, leaving what the barometer should read as it was.</summary>
    public void TakeFromOffset(float riseM, float variance)
    {
        _filter.Reset(Rise, riseM, variance);
        _filter.AddScaled(Height, Rise, 1);
        _filter.AddScaled(Offset, Rise, -1);
        _undoable = 0;
    }

    public void Widen(float variance) => _filter.AddVariance(Height, variance);

    public float SurpriseM(float pressureHeightM) =>
        pressureHeightM - _filter.State[Height] - _filter.State[Offset] - _filter.State[Draught] - _filter.State[Fan];

    public bool IsPlausible(float pressureHeightM, float variance)
    {
        float surpriseM = SurpriseM(pressureHeightM);
        float gate = GateSigmas * GateSigmas * (_filter.VarianceOfSum(PressureStates) + variance);
        return surpriseM * surpriseM < gate || surpriseM * surpriseM < LeastGateM * LeastGateM;
    }

    /// <summary>
    /// On stairs, pressure that disagrees without having jumped more likely means miscounted strides than bad air.
    /// </summary>
    public void DoubtStrides(float pressureHeightM, float variance)
    {
        float surpriseM = SurpriseM(pressureHeightM);
        float excess =
            surpriseM * surpriseM - MiscountSigmas * MiscountSigmas * (_filter.VarianceOfSum(PressureStates) + variance);
        _filter.AddVariance(Height, Numeric.Clamp(MiscountShare * excess, 0, MostMiscountM * MostMiscountM));
    }

    public void ObservePressure(float pressureHeightM, float variance)
    {
        _filter.ObserveSum(PressureStates, pressureHeightM, variance, Rise);
        float[] spare = _earlierCorrection;
        _earlierCorrection = _lastCorrection;
        _lastCorrection = spare;
        _filter.CopyCorrection(_lastCorrection);
        _undoable += _undoable < 2 ? 1 : 0;
    }

    /// <summary>The two readings before a jump usually hold the start of the disturbance.</summary>
    public void UndoPressure()
    {
        for (int i = 0; _undoable > 0 && i < States; i++)
        {
            _filter.State[i] -= _lastCorrection[i] + (_undoable > 1 ? _earlierCorrection[i] : 0);
        }

        _undoable = 0;
    }

    /// <summary>Takes whatever the barometer now reads to mean the present height.</summary>
    public void Rebase(float pressureHeightM, float variance) => Absorb(Offset, pressureHeightM, variance);

    /// <summary>
    /// The same after a jump. True if it undid the jumps before it: the air is as it was, and old readings count again.
    /// </summary>
    public bool AbsorbJump(float pressureHeightM, float variance)
    {
        Absorb(Fan, pressureHeightM, variance);
        float fanM = _filter.State[Fan];
        bool isOver = fanM * fanM < LeastFanM * LeastFanM;
        if (isOver && fanM * fanM < FanOffSigmas * FanOffSigmas * _filter.Variance(Fan))
        {
            _filter.ObserveSum(FanStates, 0, variance, Rise);
        }

        return isOver;
    }

    /// <summary>The wearer has arrived on a floor at this height. The error also teaches the scales and biases.</summary>
    public void Relevel(float heightM)
    {
        float surpriseM = heightM - _filter.State[Height];
        if (surpriseM * surpriseM > GateSigmas * GateSigmas * (Variance + FloorSigmaM * FloorSigmaM))
        {
            // More than the filter can account for, so it must not be blamed on the sensors.
            TakeFromOffset(surpriseM, 0);
        }

        _filter.ObserveSum(HeightStates, heightM, FloorSigmaM * FloorSigmaM, Rise);
        _undoable = 0;
    }

    /// <summary>Declares the height, whatever was believed before.</summary>
    public void SetHeight(float heightM, float variance)
    {
        _filter.AddScaled(Offset, Height, 1);
        _filter.Reset(Height, heightM, variance);
        _filter.AddScaled(Offset, Height, -1);
        _undoable = 0;
    }

    private void MeasureRise(float share, float measuredM, StrideShape shape)
    {
        bool isPrecise = shape.Roughness.IsPrecise;
        float noiseVariance = shape.Roughness.RiseNoiseM * shape.Roughness.RiseNoiseM;
        if (!_hasClimbed || noiseVariance > RougherVariance * _biasNoiseVariance)
        {
            // A precise sensor measures the risers itself, and should not be held to the usual ones.
            float riseVariance = StairRiseSigmaM * StairRiseSigmaM + (isPrecise ? MeasuredRiseSigmaM * MeasuredRiseSigmaM : 0);
            _filter.Reset(StairRise, UsualStairRiseM, riseVariance);
            _biasNoiseVariance = noiseVariance + BiasSigmaM * BiasSigmaM;
            _filter.Reset(UpBias, 0, _biasNoiseVariance);
            _filter.Reset(DownBias, 0, _biasNoiseVariance);
            _hasClimbed = true;
        }

        int bias = share > 0 ? UpBias : DownBias;
        float riseM = measuredM - _filter.State[bias];
        isPrecise &= Numeric.Abs(riseM) < MostStrideRiseM;
        if (isPrecise)
        {
            // A stride takes two treads, unless both its rise and its length say one (step-to) or four.
            float risers = 2 * Numeric.Abs(riseM) / StairRiseM;
            share *= risers < MostRisersForOne && shape.LengthM < LongestTreadM ? 0.5f : 1;
            share *= risers > LeastRisersForFour && shape.LengthM > 2 * LongestTreadM ? 2 : 1;
        }

        float surpriseM = riseM - share * StairRiseM;
        float expected = _filter.Variance(Rise) + noiseVariance + _filter.Variance(bias) + _filter.Variance(StairRise);
        bool isOdd = surpriseM * surpriseM > NewGaitSigmas * NewGaitSigmas * expected;
        if (isOdd && isPrecise)
        {
            // A ladder, or uneven steps. From a rough sensor it is more likely a bad measurement.
            _filter.AddVariance(StairRise, surpriseM * surpriseM);
            _filter.AddVariance(bias, NewGaitBiasSigmaM * NewGaitBiasSigmaM);
        }

        _filter.AddScaled(Rise, StairRise, share);
        _filter.AddVariance(bias, BiasWanderM * BiasWanderM);
        noiseVariance = isOdd && !isPrecise ? surpriseM * surpriseM : noiseVariance;
        _filter.ObserveSum(share > 0 ? UpRiseStates : DownRiseStates, measuredM, noiseVariance, States);
    }

    private void Absorb(int absorber, float pressureHeightM, float variance)
    {
        _filter.Reset(absorber, pressureHeightM, variance);
        foreach (int other in PressureStates)
        {
            if (other != absorber)
            {
                _filter.AddScaled(absorber, other, -1);
            }
        }

        _undoable = 0;
    }

    private void AddRise()
    {
        _filter.AddScaled(Height, Rise, 1);
        _filter.AddScaled(Offset, AirScale, _filter.State[Rise]);
    }
}
