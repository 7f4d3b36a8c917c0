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

    /// <summary>Level all along: what looked like the start of a climb never had an end.</summary>
    FalseStart,
}

internal static class RegimeKinds
{
    public static bool IsLevel(this Regime regime) => regime is Regime.Level or Regime.FalseStart;

    public static bool IsStairs(this Regime regime) => regime is Regime.StairsUp or Regime.StairsDown;

    public static bool IsEscalator(this Regime regime) => regime is Regime.EscalatorUp or Regime.EscalatorDown;

    public static bool IsElevator(this Regime regime) => regime is Regime.ElevatorRamp or Regime.ElevatorCruise;

    /// <summary>+1 up, -1 down, and 0 where the regime does not say.</summary>
    public static int Direction(this Regime regime) => regime switch
    {
        Regime.StairsUp or Regime.EscalatorUp => 1,
        Regime.StairsDown or Regime.EscalatorDown => -1,
        _ => 0,
    };
}
