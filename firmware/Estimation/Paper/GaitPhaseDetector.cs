namespace Aed.Firmware.Estimation.Paper;

/// <summary>
/// Tells stance from swing by the paper's three conditions on vertical acceleration. On a shank those also hold in
/// mid-swing, so a fourth asks that the shank turn slowly and steadily, as it does about a planted ankle. A brisk walker's
/// stance is less quiet than a slow walker's swing, so the limits grow with the recent peak of the shank's rate.
/// </summary>
internal sealed class GaitPhaseDetector
{
    /// <summary>Equation 1, in g². It holds as written up to a shuffle's peak rate.</summary>
    private const float MostVariance = 0.0096f;

    private const float ShufflePeakRadps = 2;

    /// <summary>The time constant that matches the paper's four samples at 74 Hz.</summary>
    private const float VarianceS = 0.027f;

    /// <summary>Equation 2: a stance lasts at least this share of the one before.</summary>
    private const float LeastDurationRatio = 0.75f;

    /// <summary>Caps the stance before, or the first stride after a long stand would be refused.</summary>
    private const float LongestRememberedS = 0.08f;

    private const float ShortestRememberedS = 0.045f;

    /// <summary>Equation 3: a cosine above 0.04 is a slope below 25 g per second.</summary>
    private const float MostSlopeGps = 25;

    // The fourth condition, as shares of the peak rate.
    private const float StanceRateShare = 0.43f;
    private const float UnsteadinessShare = 0.13f;
    private const float RateAverageS = 0.05f;
    private const float PeakMemoryS = 2.2f;

    /// <summary>A briefer break is a wobble within one stance.</summary>
    private const float LeastSwingS = 0.4f;

    public bool IsInStance;

    /// <summary>Rises by one at each stance that follows a swing.</summary>
    public int Strides;

    private readonly SignalCleaner _cleaner = new(leastSigma: 0.3f, longestOutlierS: 0.03f, averageS: 0.01f);
    private float _lastG;
    private float _meanG;
    private float _variance;
    private float _meanXRadps, _meanYRadps, _meanZRadps;
    private float _squaredPeakRadps;
    private float _quietS;
    private float _swingS;
    private float _lastStanceS;

    public void Reset()
    {
        _cleaner.Reset(1);
        IsInStance = true;
        _lastG = _meanG = 1;
        _quietS = _lastStanceS = LongestRememberedS;
        _variance = _swingS = _squaredPeakRadps = _meanXRadps = _meanYRadps = _meanZRadps = 0;
        Strides = 0;
    }

    public void Add(float dtS, float upwardG, float gx, float gy, float gz)
    {
        float cleanG = _cleaner.Add(dtS, upwardG);
        float slopeGps = (cleanG - _lastG) / dtS;
        float deviationG = cleanG - _meanG;
        float share = dtS / (dtS + VarianceS);
        _lastG = cleanG;
        _meanG += share * deviationG;
        _variance = (1 - share) * (_variance + share * deviationG * deviationG);

        share = dtS / (dtS + RateAverageS);
        float x = gx - (_meanXRadps += share * (gx - _meanXRadps));
        float y = gy - (_meanYRadps += share * (gy - _meanYRadps));
        float z = gz - (_meanZRadps += share * (gz - _meanZRadps));
        float squaredRate = gx * gx + gy * gy + gz * gz;
        float peak = _squaredPeakRadps * PeakMemoryS / (PeakMemoryS + dtS);
        _squaredPeakRadps = peak = squaredRate > peak ? squaredRate : peak;
        float briskness = peak > ShufflePeakRadps * ShufflePeakRadps ? peak / (ShufflePeakRadps * ShufflePeakRadps) : 1;
        peak += ShufflePeakRadps * ShufflePeakRadps;

        bool isQuiet = _variance < MostVariance * briskness * briskness
            && slopeGps * slopeGps < MostSlopeGps * MostSlopeGps
            && squaredRate < StanceRateShare * StanceRateShare * peak
            && x * x + y * y + z * z < UnsteadinessShare * UnsteadinessShare * peak;
        if (!isQuiet)
        {
            // Near misses count as the stance before too, so that quickening steps are not refused for ever.
            if (_quietS > ShortestRememberedS)
            {
                _lastStanceS = _quietS < LongestRememberedS ? _quietS : LongestRememberedS;
            }

            IsInStance = false;
            _quietS = 0;
        }
        else if ((_quietS += dtS) > LeastDurationRatio * _lastStanceS && !IsInStance)
        {
            IsInStance = true;
            Strides += _swingS - _quietS >= LeastSwingS ? 1 : 0;
        }

        _swingS = IsInStance ? 0 : _swingS + dtS;
    }
}
