using Aed.Carried.Sensing;

namespace Aed.Carried;

/// <summary>The baseline: barometric height, smoothed. It follows the weather and every fan.</summary>
internal sealed class BarometerMethod : ICarriedMethod
{
    private const double SmoothingS = 0.5;
    private const double RoomsVarianceM2 = 0.5 * 0.5;

    /// <summary>One sigma of the weather: half a hectopascal an hour.</summary>
    private const double WeatherMps = 4.0 / 3600;

    private const double SlopeS = 4, SlowestClimbMps = 0.15;

    private readonly SlidingWindow _heightsM = new((int)(SlopeS / Moment.DurationS) + 1);
    private readonly UnseenClimb _unseen = new();
    private double _readingM, _heightM, _elapsedS;

    public Verdict Add(in Moment moment)
    {
        _elapsedS += Moment.DurationS + moment.SkippedS;
        _unseen.Add(moment with { Motion = null });
        _readingM = moment.Air?.HeightM ?? _readingM;
        _heightM += (_readingM - _heightM) * Moment.DurationS / SmoothingS;
        _heightsM.Add(_heightM);

        double speedMps = (_heightM - _heightsM.Values[0]) / SlopeS;
        double sigmaM = Math.Sqrt(RoomsVarianceM2 + Math.Pow(WeatherMps * _elapsedS, 2) + _unseen.VarianceM2);
        return new Verdict(_heightM, sigmaM, Math.Abs(speedMps) < SlowestClimbMps ? null : Travel.At(speedMps, moment.Motion));
    }
}
