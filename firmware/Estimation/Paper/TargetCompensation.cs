namespace Aed.Firmware.Estimation.Paper;

/// <summary>Says what the height should be in a stance, from the barometer's mean over it (equations 9 and 10).</summary>
internal sealed class TargetCompensation
{
    /// <summary>
    /// A longer stance is a rest or a ride: its mean starts to slide, and it is no longer held to a stair's rise.
    /// </summary>
    private const float LongestMeanS = 0.8f;

    private const float LeastStairRiseM = 0.15f;

    /// <summary>A rise this far from the mean, or three deviations if more, belongs to different stairs.</summary>
    private const float LeastOddRiseM = 0.15f;

    private const int MostRisesRemembered = 20;
    private const float PullOnStairs = 0.05f;
    private const float PullOnLevel = 0.3f;
    private const float PullAtRestS = 1;

    /// <summary>Equal stairs are only an assumption, so the height never strays further than this from the barometer.</summary>
    private const float MostDepartureM = 0.25f;

    private bool _assumesEqualStairs;
    private bool _isSettled;
    private float _stanceS;
    private float _targetM, _lastTargetM;
    private float _heightM, _lastHeightM;
    private int _rises;
    private float _meanRiseM, _riseVariance;

    public void Reset(bool equalStairs)
    {
        _assumesEqualStairs = equalStairs;
        _isSettled = true;
        _stanceS = _targetM = _heightM = _meanRiseM = _riseVariance = 0;
        _rises = 0;
    }

    public void BeginStance()
    {
        if (!_isSettled)
        {
            LearnRise();
        }

        _lastTargetM = _targetM;
        _lastHeightM = _heightM;
        _stanceS = 0;
        _isSettled = false;
    }

    /// <summary>Takes a barometric height in stance, and returns the compensated height.</summary>
    public float Add(float dtS, float barometricM)
    {
        _stanceS = _stanceS < LongestMeanS ? _stanceS + dtS : _stanceS;
        _targetM += (barometricM - _targetM) * (dtS < _stanceS ? dtS / _stanceS : 1);
        if (!_assumesEqualStairs)
        {
            return _targetM;
        }

        if (!_isSettled && _stanceS >= LongestMeanS)
        {
            LearnRise();
        }

        _heightM = _isSettled ? _heightM + (_targetM - _heightM) * dtS / (dtS + PullAtRestS) : HeightAfterStride();
        float aboveM = _heightM - _targetM;
        return _heightM =
            _targetM + (aboveM > MostDepartureM ? MostDepartureM : aboveM < -MostDepartureM ? -MostDepartureM : aboveM);
    }

    /// <summary>On stairs, the stride's rise is replaced by the mean of the rises so far, this one included.</summary>
    private float HeightAfterStride()
    {
        float riseM = _targetM - _lastTargetM;
        float sizeM = riseM < 0 ? -riseM : riseM;
        if (sizeM < LeastStairRiseM)
        {
            return _lastHeightM + PullOnLevel * (_targetM - _lastHeightM);
        }

        float equalM = IsOdd(sizeM) ? sizeM : _meanRiseM + (sizeM - _meanRiseM) / (_rises + 1);
        float expectedM = _lastHeightM + (riseM < 0 ? -equalM : equalM);
        return expectedM + PullOnStairs * (_targetM - expectedM);
    }

    private bool IsOdd(float sizeM)
    {
        float square = (sizeM - _meanRiseM) * (sizeM - _meanRiseM);
        return square > LeastOddRiseM * LeastOddRiseM && square > 9 * _riseVariance;
    }

    private void LearnRise()
    {
        _isSettled = true;
        float sizeM = Numeric.Abs(_targetM - _lastTargetM);
        if (sizeM < LeastStairRiseM)
        {
            return;
        }

        _rises = IsOdd(sizeM) ? 1 : _rises < MostRisesRemembered ? _rises + 1 : _rises;
        float deviationM = sizeM - _meanRiseM;
        _meanRiseM += deviationM / _rises;
        _riseVariance += (deviationM * (sizeM - _meanRiseM) - _riseVariance) / _rises;
    }
}
