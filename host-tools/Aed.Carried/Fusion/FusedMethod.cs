using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>
/// The default. Motion says when the wearer is changing height, motion and pressure together say by how much, and known levels
/// take out the error that is left whenever the wearer stops on one.
/// </summary>
internal sealed class FusedMethod(Storeys? storeys) : ICarriedMethod
{
    /// <summary>A shorter pause says nothing about where the floors are.</summary>
    private const double ShortestStopS = 3;

    /// <summary>Where on the body the phone is.</summary>
    private const double CarryVarianceM2 = 0.15 * 0.15;

    /// <summary>Air temperature, and so the metres in a pascal, is known only this well.</summary>
    private const double ScaleError = 0.03;

    private readonly ActivityManager _manager = new();
    private readonly LevelMatcher _matcher = new(storeys);
    private readonly UnseenClimb _unseen = new();

    // The activity manager's own heights at the last stop, and at the present one if the wearer is on the level.
    private Elevation _lastStop;
    private Elevation? _stay = new Elevation(0, 0);
    private double _stayS;

    /// <summary>How much more of the way from the last stop was ridden than climbed on foot.</summary>
    private double _riddenS;

    private Pause Pause => new(_stayS, EndsRide: _riddenS > 0);

    public Verdict Add(in Moment moment)
    {
        _manager.Add(moment);
        _unseen.Add(moment);
        ref readonly Hypothesis best = ref _manager.Best;
        var measured = new Elevation(best.HeightM, best.HeightVarianceM2 + _unseen.VarianceM2);
        if (_stay is { } left && Math.Abs(measured.HeightM - left.HeightM) > ActivityManager.LeastClimbM)
        {
            Leave(left);
        }

        if (_stay is null && _manager.Travel is not null)
        {
            _riddenS += _manager.Travel.IsStairs() ? -Moment.DurationS : Moment.DurationS;
        }

        if (best.Regime.IsLevel())
        {
            _stay = measured;
            _stayS += Moment.DurationS;
        }

        Elevation here = _stay is { } stay ? _matcher.Staying(ClimbTo(stay), Pause) : _matcher.Passing(ClimbTo(measured));
        double sigmaM = Math.Sqrt(here.VarianceM2 + CarryVarianceM2 + _manager.DoubtM2);
        return new Verdict(here.HeightM, sigmaM, _stay is null ? _manager.Travel : null, best.IsPressureRejected);
    }

    private void Leave(Elevation stay)
    {
        if (_stayS >= ShortestStopS)
        {
            _matcher.Leave(ClimbTo(stay), Pause);
            (_lastStop, _riddenS) = (stay, 0);
        }

        (_stay, _stayS) = (null, 0);
    }

    private Elevation ClimbTo(Elevation place)
    {
        double climbM = place.HeightM - _lastStop.HeightM;
        return new Elevation(climbM, Math.Max(0, place.VarianceM2 - _lastStop.VarianceM2) + Math.Pow(ScaleError * climbM, 2));
    }
}
