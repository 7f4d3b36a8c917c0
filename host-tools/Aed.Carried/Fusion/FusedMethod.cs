using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>
/// The default. Motion says when the wearer is changing height, motion and pressure together say by how much, and known levels
/// take out the error that is left whenever the wearer stops on one.
/// </summary>
internal sealed class FusedMethod(Storeys? storeys) : ICarriedMethod
{
    /// <summary>A smaller climb may be only the hand, and is not shown.</summary>
    private const double LeastClimbM = 0.5;

    /// <summary>Longer on the level than this is a floor; shorter may be a landing.</summary>
    private const double SettledS = 5;

    /// <summary>Where on the body the phone is.</summary>
    private const double CarryVarianceM2 = 0.15 * 0.15;

    /// <summary>Air temperature, and so the metres in a pascal, is known only this well.</summary>
    private const double ScaleError = 0.03;

    private readonly ActivityManager _manager = new();
    private readonly KnownLevels _levels = new(storeys);
    private readonly UnseenClimb _unseen = new();

    // The level that the wearer last settled on, and what the filter said there.
    private KnownLevel _base;
    private double _filterBaseM, _filterBaseVarianceM2;

    public Verdict Add(in Moment moment)
    {
        _manager.Add(moment);
        _unseen.Add(moment);
        ref readonly Hypothesis best = ref _manager.Best;
        double climbM = best.HeightM - _filterBaseM;
        double climbVarianceM2 = Math.Max(0, best.HeightVarianceM2 - _filterBaseVarianceM2) + Math.Pow(ScaleError * climbM, 2);
        var here = new KnownLevel(_base.HeightM + climbM, _base.VarianceM2 + climbVarianceM2);

        bool isTravelling = !best.Regime.IsLevel() && Math.Abs(climbM) > LeastClimbM;
        if (!isTravelling)
        {
            here = Level(here, isSettled: best.Regime.IsLevel() && best.AgeS >= SettledS);
        }

        double varianceM2 = here.VarianceM2 + CarryVarianceM2 + _manager.DoubtM2 + _unseen.VarianceM2;
        return new Verdict(here.HeightM, Math.Sqrt(varianceM2), isTravelling ? _manager.Travel : null, best.IsPressureRejected);
    }

    private KnownLevel Level(KnownLevel measured, bool isSettled)
    {
        KnownLevel? match = _levels.Match(measured.HeightM, measured.VarianceM2);
        KnownLevel here = match ?? measured;
        if (isSettled)
        {
            if (match is null)
            {
                _levels.Remember(here);
            }

            (_base, _filterBaseM, _filterBaseVarianceM2) = (here, _manager.Best.HeightM, _manager.Best.HeightVarianceM2);
        }

        return here;
    }
}
