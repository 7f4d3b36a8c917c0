namespace Aed.Carried.Fusion;

/// <summary>The ways in which a wearer's height can be changing.</summary>
internal enum Regime
{
    Level,
    StairsUp,
    StairsDown,
    EscalatorUp,
    EscalatorDown,

    /// <summary>An elevator speeding up or slowing down.</summary>
    ElevatorRamp,
    ElevatorCruise,

    /// <summary>A climb that only the barometer shows: a ramp, a slow climber, or motion too wild to integrate.</summary>
    UnfeltUp,
    UnfeltDown,

    /// <summary>Level all along: what looked like the start of a climb never had an end.</summary>
    FalseStart,
}

internal static class RegimeKinds
{
    public static bool IsLevel(this Regime regime) => regime is Regime.Level or Regime.FalseStart;

    public static bool IsStairs(this Regime regime) => regime is Regime.StairsUp or Regime.StairsDown;

    public static bool IsEscalator(this Regime regime) => regime is Regime.EscalatorUp or Regime.EscalatorDown;

    public static bool IsElevator(this Regime regime) => regime is Regime.ElevatorRamp or Regime.ElevatorCruise;

    public static bool IsUnfelt(this Regime regime) => regime is Regime.UnfeltUp or Regime.UnfeltDown;

    /// <summary>+1 up, -1 down, and 0 where the regime does not say.</summary>
    public static int Direction(this Regime regime) => regime switch
    {
        Regime.StairsUp or Regime.EscalatorUp or Regime.UnfeltUp => 1,
        Regime.StairsDown or Regime.EscalatorDown or Regime.UnfeltDown => -1,
        _ => 0,
    };

    /// <summary>How much climbs of this kind differ in speed.</summary>
    public static double SpeedSpreadMps(this Regime regime) => regime switch
    {
        Regime.StairsUp or Regime.StairsDown => 0.08,
        Regime.EscalatorUp or Regime.EscalatorDown => 0.05,
        Regime.UnfeltUp or Regime.UnfeltDown => 0.12,
        _ => 0,
    };

    /// <summary>
    /// Random walk of the speed within a regime, per square root of a second. An elevator eases into its cruise.
    /// </summary>
    public static double SpeedWanderMps(this Regime regime, double ageS) => regime switch
    {
        Regime.StairsUp or Regime.StairsDown => 0.02,
        Regime.UnfeltUp or Regime.UnfeltDown => 0.06,
        Regime.ElevatorRamp => 0.5,
        Regime.ElevatorCruise => 0.1 * Math.Exp(-ageS),
        _ => 0,
    };
}
