namespace Aed.Simulation;

internal enum FaultKind
{
    Fan,
    Door,
    LimbSpikes,
    WarmUp,
    Magnet,
    DeadImu,
    DeadBarometer,
    StuckBarometer,
    DeadMagnetometer,
}

/// <summary>
/// Something that misleads or silences a sensor for a while. Positive pressures read as a descent, 12 Pa to the metre.
/// </summary>
/// <param name="Size">In pascals, or microteslas for a magnet.</param>
internal sealed record Fault(FaultKind Kind, double DurationS, double Size = 0)
{
    /// <summary>A ventilation fan: a gusty offset that builds and fades in two seconds.</summary>
    public static Fault Fan(double pressurePa, double durationS) => new(FaultKind.Fan, durationS, pressurePa);

    public static Fault Door(double pressurePa = 30) => new(FaultKind.Door, 1.5, pressurePa);

    /// <summary>Brief spikes of up to this size while the leg swings, as clothing presses on the port.</summary>
    public static Fault LimbSpikes(double durationS, double pressurePa = 100) => new(FaultKind.LimbSpikes, durationS, pressurePa);

    /// <summary>An offset that builds with a time constant of a minute and stays. The BMP280 moves 1.5 Pa per kelvin.</summary>
    public static Fault WarmUp(double pressurePa = 15) => new(FaultKind.WarmUp, double.PositiveInfinity, pressurePa);

    /// <summary>Steel or a motor nearby.</summary>
    public static Fault Magnet(double fieldUt, double durationS) => new(FaultKind.Magnet, durationS, fieldUt);

    public static Fault DeadImu(double durationS = double.PositiveInfinity) => new(FaultKind.DeadImu, durationS);

    public static Fault DeadBarometer(double durationS = double.PositiveInfinity) => new(FaultKind.DeadBarometer, durationS);

    /// <summary>The barometer repeats its last reading.</summary>
    public static Fault StuckBarometer(double durationS = double.PositiveInfinity) => new(FaultKind.StuckBarometer, durationS);

    public static Fault DeadMagnetometer(double durationS = double.PositiveInfinity) =>
        new(FaultKind.DeadMagnetometer, durationS);
}
