using Aed.Firmware.Estimation.Gait;
using static Aed.Firmware.Estimation.Fusion.HeightState;

namespace Aed.Firmware.Estimation.Fusion;

/// <summary>How much a stair stride climbs: what this staircase has given so far, against what the leg measured.</summary>
internal sealed class StairModel
{
    // Standard deviations, at the start and then per stride or per event.
    private const float UsualStairRiseM = 0.33f, StairRiseSigmaM = 0.02f, MeasuredRiseSigmaM = 0.028f;
    private const float NewStaircaseSigmaM = 0.008f, EndStrideSigmaM = 0.1f, LeastEndSigmaM = 0.01f;
    private const float SteadyStrideSigmaM = 0.012f, RoughStrideSigmaM = 0.04f;
    private const float BiasSigmaM = 0.03f, BiasWanderM = 0.002f, NewGaitBiasSigmaM = 0.02f;

    private const float ShareVarianceScale = 1.5f;
    private const float LongestTreadM = 0.45f, MostRisersForOne = 1.7f, LeastRisersForFour = 2.9f;
    private const float NewGaitSigmas = 2.5f;

    /// <summary>No leg climbs more in a stride, so a larger rise comes from a bad attitude.</summary>
    private const float MostStrideRiseM = 1;

    /// <summary>What was learnt of the stride biases is dropped if the sensor turns out this much rougher.</summary>
    private const float RougherVariance = 6;

    private readonly int[] _upRiseStates = { Rise, UpBias };
    private readonly int[] _downRiseStates = { Rise, DownBias };

    private readonly KalmanFilter _filter;
    private bool _hasClimbed;
    private float _biasNoiseVariance;

    public StairModel(KalmanFilter filter)
    {
        _filter = filter;
        _filter.Reset(StairRise, UsualStairRiseM, StairRiseSigmaM * StairRiseSigmaM);
    }

    /// <summary>Of a usual stride, which takes two treads.</summary>
    public float RiseM => _filter.State[StairRise];

    public void StartStaircase() => _filter.AddVariance(StairRise, NewStaircaseSigmaM * NewStaircaseSigmaM);

    /// <summary>Leaves the stride's rise in the filter's <see cref="Rise"/> state.</summary>
    public void WorkOutRise(StrideClassifier stride, StrideShape shape)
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
    }

    private void MeasureRise(float share, float measuredM, StrideShape shape)
    {
        bool isPrecise = shape.Roughness.IsPrecise;
        float noiseVariance = shape.Roughness.RiseNoiseM * shape.Roughness.RiseNoiseM;
        if (!_hasClimbed || noiseVariance > RougherVariance * _biasNoiseVariance)
        {
            StartLearning(isPrecise, noiseVariance);
        }

        int bias = share > 0 ? UpBias : DownBias;
        float riseM = measuredM - _filter.State[bias];
        isPrecise &= Numeric.Abs(riseM) < MostStrideRiseM;
        share *= isPrecise ? TreadsOverUsual(riseM, shape.LengthM) : 1;

        float surpriseM = riseM - share * RiseM;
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
        _filter.ObserveSum(share > 0 ? _upRiseStates : _downRiseStates, measuredM, noiseVariance, Count);
    }

    private void StartLearning(bool isPrecise, float noiseVariance)
    {
        // A precise sensor measures the risers itself, and should not be held to the usual ones.
        float riseVariance = StairRiseSigmaM * StairRiseSigmaM + (isPrecise ? MeasuredRiseSigmaM * MeasuredRiseSigmaM : 0);
        _filter.Reset(StairRise, UsualStairRiseM, riseVariance);
        _biasNoiseVariance = noiseVariance + BiasSigmaM * BiasSigmaM;
        _filter.Reset(UpBias, 0, _biasNoiseVariance);
        _filter.Reset(DownBias, 0, _biasNoiseVariance);
        _hasClimbed = true;
    }

    /// <summary>A stride takes two treads, unless both its rise and its length say one (step-to) or four.</summary>
    private float TreadsOverUsual(float riseM, float lengthM)
    {
        float risers = 2 * Numeric.Abs(riseM) / RiseM;
        if (risers < MostRisersForOne && lengthM < LongestTreadM)
        {
            return 0.5f;
        }

        return risers > LeastRisersForFour && lengthM > 2 * LongestTreadM ? 2 : 1;
    }
}
