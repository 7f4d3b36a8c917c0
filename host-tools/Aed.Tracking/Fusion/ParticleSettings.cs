namespace Aed.Tracking.Fusion;

/// <summary>The size of a particle filter, and how far it trusts steps. Noises grow with the root of the distance walked.</summary>
internal sealed record ParticleSettings
{
    /// <summary>Lin's economy: enough for strides and walls, for many wearers at once.</summary>
    public static ParticleSettings Light { get; } = new();

    /// <summary>For one recording at a time, where a broad cloud must be sampled finely.</summary>
    public static ParticleSettings Thorough { get; } = new() { ParticlesPerCluster = 2000 };

    public int Seed { get; init; } = 1;

    public int ParticlesPerCluster { get; init; } = 150;

    /// <summary>The limit, reached while searching a whole floor.</summary>
    public int MostParticles { get; init; } = 20_000;

    public double ScaleSigma { get; init; } = 0.1;

    public double ScaleNoisePerRootM { get; init; } = 0.008;

    public double PositionNoiseRootM { get; init; } = 0.1;

    public double HeadingNoiseRadPerRootM { get; init; } = 0.015;

    /// <summary>The error of a turn, as a share of it.</summary>
    public double TurnNoise { get; init; } = 0.03;

    public double CompassSigmaRad { get; init; } = 0.15;

    /// <summary>The distance over which a compass keeps the same error.</summary>
    public double CompassMemoryM { get; init; } = 30;

    /// <summary>The weight left to a particle that a wall stops. Not nought, because people brush walls and plans err.</summary>
    public double WallSurvival { get; init; } = 0.05;
}
