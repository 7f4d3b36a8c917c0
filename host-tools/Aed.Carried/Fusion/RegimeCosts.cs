using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>How unlikely it is to enter or stay in each regime, as negative natural logarithms of probability.</summary>
internal static class RegimeCosts
{
    private const double Usual = 2, Occasional = 5, Rare = 11, Never = double.PositiveInfinity;

    /// <summary>An elevator's doors take this long to close. An escalator is boarded sooner after the last step.</summary>
    private const double BoardingS = 3;

    private const double LongestFlightS = 25, LongestRideS = 70;
    private const double SlowestClimbMps = 0.12, SlowestElevatorMps = 0.2;

    /// <summary>Costs per second: of any climb, of steps that do not fit it, and of a speed or length that it cannot have.</summary>
    private const double ClimbingPerS = 0.1, WrongGaitPerS = 1, ImplausiblePerS = 3;

    public static double OfChange(Regime from, Regime to, in Moment moment) => (from, to) switch
    {
        _ when from == to => 0,
        (Regime.FalseStart, Regime.Level) => 0,
        (Regime.FalseStart, _) or (Regime.Level, Regime.FalseStart) => Never,
        (_, Regime.FalseStart) => Rare,
        (Regime.Level, _) => OfSettingOff(to, moment),
        (Regime.ElevatorRamp, Regime.ElevatorCruise or Regime.Level) => Usual,
        (Regime.ElevatorCruise, Regime.ElevatorRamp) => Usual,
        _ when from.IsElevator() || to.IsElevator() => Never,
        (_, Regime.Level) => Usual,
        _ => from.Direction() == to.Direction() ? Occasional : Never,
    };

    public static double OfStaying(in Hypothesis hypothesis, in Moment moment)
    {
        Regime regime = hypothesis.Regime;
        if (regime.IsLevel())
        {
            return 0;
        }

        bool isGaitWrong = moment.Motion is { } motion && motion.IsWalking != regime.IsStairs();
        bool isOverdue = !moment.HasBarometer && hypothesis.AgeS > (regime.IsStairs() ? LongestFlightS : LongestRideS);
        bool isTooSlow = regime switch
        {
            Regime.ElevatorRamp => false,
            Regime.ElevatorCruise => Math.Abs(hypothesis.CruiseSpeedMps) < SlowestElevatorMps,
            _ => regime.Direction() * hypothesis.CruiseSpeedMps < SlowestClimbMps,
        };
        double perS = ClimbingPerS + (isGaitWrong ? WrongGaitPerS : 0) + (isOverdue || isTooSlow ? ImplausiblePerS : 0);
        return perS * Moment.DurationS;
    }

    private static double OfSettingOff(Regime to, in Moment moment)
    {
        if (to == Regime.ElevatorCruise)
        {
            return Never;
        }

        if (moment.Motion is not { } motion)
        {
            // Pressure alone cannot tell an escalator from stairs.
            return moment.HasBarometer && !to.IsEscalator() ? Occasional : Never;
        }

        if (to == Regime.ElevatorRamp)
        {
            return motion.StandingS > BoardingS ? Usual : Rare;
        }

        if (!motion.HasGyroscope && !moment.HasBarometer)
        {
            // The magnitude of a walker's acceleration drifts by more than the speed of a climb.
            return Never;
        }

        return to.IsEscalator() && motion.StandingS > BoardingS ? Rare : Occasional;
    }
}
