namespace Aed.Simulation;

/// <summary>The air and the magnetic field that the wearer moves through.</summary>
internal sealed record Surroundings
{
    public static Surroundings Indoors { get; } = new();

    public static Surroundings Undisturbed { get; } = new() { WeatherDriftMPerHour = 0, DraughtPa = 0, MagneticDistortionUt = 0 };

    /// <summary>At height zero.</summary>
    public double PressurePa { get; init; } = 100_800;

    /// <summary>Sets the metres per pascal: each kelvin is 0.34%.</summary>
    public double TemperatureC { get; init; } = 20;

    /// <summary>The apparent climb or descent (the seed picks which) from weather. The default is 8 m in 12 hours.</summary>
    public double WeatherDriftMPerHour { get; init; } = 8.0 / 12;

    /// <summary>One sigma of the building's own pressure, which wanders over some twenty seconds.</summary>
    public double DraughtPa { get; init; } = 0.6;

    /// <summary>The amplitude of the field's variation from place to place, from a building's steel.</summary>
    public double MagneticDistortionUt { get; init; } = 3;
}
