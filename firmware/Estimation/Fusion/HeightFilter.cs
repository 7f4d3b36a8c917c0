using Aed.Firmware.Estimation.Gait;
using static Aed.Firmware.Estimation.Fusion.HeightState;

namespace Aed.Firmware.Estimation.Fusion;

/// <summary>
/// Height, and what must be learnt to keep it right. Height changes only when told that the wearer climbed, so on the level
/// the barometer teaches the offset, and on stairs it teaches the rise.
/// </summary>
internal sealed class HeightFilter
{
    /// <summary>A smaller jump may be a gust, or strides miscounted.</summary>
    public const float LeastFanM = 1.3f;

    // Standard deviations, at the start and then per root second or per event.
    private const float AirScaleSigma = 0.02f, AirScaleWander = 0.0001f, AccelerometerScaleSigma = 0.01f;
    private const float OffsetRateSigmaMps = 0.0007f, MostOffsetRateSigmaMps = 0.003f, OffsetRatePerWander = 0.001f;
    private const float LeastOffsetWanderM = 0.004f, OffsetPerWander = 0.26f;
    private const float DraughtS = 25, DraughtPerWander = 1.3f;
    private const float FloorSigmaM = 0.04f;

    private const float MiscountSigmas = 2.8f, MiscountShare = 0.5f, MostMiscountM = 0.25f;
    private const float FanOffSigmas = 2.5f;
    private const float GateSigmas = 3.5f, LeastGateM = 0.3f;

    // The states whose sum each measurement sees.
    private static readonly int[] PressureStates = { Height, Offset, Draught, Fan };
    private static readonly int[] FanStates = { Fan };
    private static readonly int[] HeightStates = { Height };

    public readonly StairModel Stairs;

    private readonly KalmanFilter _filter = new(Count);
    private float[] _lastCorrection = new float[Count], _earlierCorrection = new float[Count];
    private int _undoable;

    public HeightFilter()
    {
        Stairs = new StairModel(_filter);
        _filter.Reset(OffsetRate, 0, OffsetRateSigmaMps * OffsetRateSigmaMps);
        _filter.Reset(AirScale, 0, AirScaleSigma * AirScaleSigma);
        _filter.Reset(AccelerometerScale, 0, AccelerometerScaleSigma * AccelerometerScaleSigma);
    }

    public float HeightM => _filter.State[Height];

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

    /// <summary>A stride that may have been on stairs.</summary>
    public void Climb(StrideClassifier stride, StrideShape shape)
    {
        Stairs.WorkOutRise(stride, shape);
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
        for (int i = 0; _undoable > 0 && i < Count; i++)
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
