using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>How unlikely it is to enter or stay in each regime, as negative natural logarithms of probability.</summary>
internal static class RegimeCosts
{
    private const double Usual = 2, Occasional = 5, Unusual = 8, Rare = 11, Never = double.PositiveInfinity;

    /// <summary>An elevator's doors take this long to close. An escalator is boarded sooner after the last step.</summary>
    private const double BoardingS = 3;

    /// <summary>Someone who has stood for this long is on no ramp or escalator that began unnoticed.</summary>
    private const double RootedS = 15;

    private const double LongestFlightS = 25, LongestRideS = 70;
    private const double SlowestUnfeltMps = 0.08, FastestUnfeltMps = 0.6, SlowestClimbMps = 0.12, SlowestElevatorMps = 0.2;

    /// <summary>
    /// Costs per second: of any climb, of steps that do not fit it, and of a speed or length that it cannot have.
    /// </summary>
    private const double ClimbingPerS = 0.1, WrongGaitPerS = 1, ImplausiblePerS = 3;

    private static readonly double[][] Changes = Array.ConvertAll(
        Enum.GetValues<Regime>(), from => Array.ConvertAll(Enum.GetValues<Regime>(), to => WorkOutChange(from, to)));

    /// <summary>Whether the sensors at hand could show a regime at all.</summary>
    public static bool IsObservable(Regime regime, in Moment moment) => regime switch
    {
        Regime.Level => true,
        Regime.FalseStart => !moment.HasBarometer,
        _ when regime.IsUnfelt() => moment.HasBarometer,
        _ when regime.IsElevator() => moment.HasBarometer || moment.Motion is not null,

        // Without a gyroscope, a walker's integrated speed drifts by more than the speed of a climb.
        _ => moment.Motion is { } motion && (motion.HasGyroscope || moment.HasBarometer),
    };

    /// <param name="standingS">Null without an accelerometer.</param>
    public static double OfLeavingLevel(Regime to, double? standingS) => to switch
    {
        Regime.Level => 0,
        Regime.FalseStart or Regime.ElevatorCruise => Never,
        _ when standingS is null => Occasional,
        Regime.ElevatorRamp => standingS > BoardingS ? Usual : Rare,
        _ when to.IsUnfelt() => standingS < RootedS ? Unusual : Never,
        _ when to.IsEscalator() => standingS > BoardingS ? Rare : Occasional,
        _ => Occasional,
    };

    /// <summary>From any regime but the level.</summary>
    public static double OfChange(Regime from, Regime to) => Changes[(int)from][(int)to];

    public static double OfStaying(in Hypothesis hypothesis, in Moment moment)
    {
        Regime regime = hypothesis.Regime;
        if (regime.IsLevel())
        {
            return 0;
        }

        bool isGaitWrong = !regime.IsUnfelt() && moment.Motion is { } motion && motion.IsStepping != regime.IsStairs();
        bool isOverdue = !moment.HasBarometer && hypothesis.AgeS > (regime.IsStairs() ? LongestFlightS : LongestRideS);
        double climbMps = regime.Direction() * hypothesis.CruiseSpeedMps;
        bool isSpeedWrong = regime switch
        {
            Regime.ElevatorRamp => hypothesis.HasSpedUpAgain,
            Regime.ElevatorCruise => hypothesis.HasSpedUpAgain || Math.Abs(hypothesis.CruiseSpeedMps) < SlowestElevatorMps,
            _ when regime.IsUnfelt() => climbMps < SlowestUnfeltMps || (climbMps > FastestUnfeltMps && moment.Motion is not null),
            _ => climbMps < SlowestClimbMps,
        };
        double perS = ClimbingPerS + (isGaitWrong ? WrongGaitPerS : 0) + (isOverdue || isSpeedWrong ? ImplausiblePerS : 0);
        return perS * Moment.DurationS;
    }

    private static double WorkOutChange(Regime from, Regime to) => (from, to) switch
    {
        _ when from == to => 0,
        (Regime.FalseStart, Regime.Level) => 0,
        (Regime.FalseStart, _) => Never,
        (_, Regime.FalseStart) => Rare,
        (Regime.ElevatorRamp, Regime.ElevatorCruise or Regime.Level) => Usual,
        (Regime.ElevatorCruise, Regime.ElevatorRamp) => Usual,
        _ when from.IsElevator() || to.IsElevator() => Never,
        (_, Regime.Level) => Usual,
        _ => from.Direction() == to.Direction() ? Occasional : Never,
    };
}
