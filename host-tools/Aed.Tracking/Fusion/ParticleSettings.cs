namespace Aed.Tracking.Fusion;

/// <summary>
/// The size of a particle filter, and how far it trusts steps. Noises grow with the root of the distance walked.
/// The defaults suit a phone, whose steps are guessed from its bounce and which need not point where its owner goes.
/// </summary>
internal sealed record ParticleSettings
{
    public static ParticleSettings Phone { get; } = new();

    /// <summary>Strides are measured, so few particles are enough, for many wearers at once.</summary>
    public static ParticleSettings Calf { get; } = new()
    {
        ParticlesPerCluster = 200,
        ScaleSigma = 0.06,
        ScaleNoisePerRootM = 0.003,
        PositionNoiseRootM = 0.06,
        WallSurvival = 0.02,
        BrushSurvival = 0.4,
    };

    public int Seed { get; init; } = 1;

    public int ParticlesPerCluster { get; init; } = 600;

    /// <summary>The limit, reached while searching a whole floor.</summary>
    public int MostParticles { get; init; } = 20_000;

    public double ScaleSigma { get; init; } = 0.13;

    public double ScaleNoisePerRootM { get; init; } = 0.008;

    public double PositionNoiseRootM { get; init; } = 0.2;

    /// <summary>In a sharp turn, a step's length and direction say little about where the body went.</summary>
    public double PivotNoiseMPerRad { get; init; } = 0.25;

    public double HeadingNoiseRadPerRootM { get; init; } = 0.015;

    /// <summary>The error of a turn, as a share of it.</summary>
    public double TurnNoise { get; init; } = 0.03;

    public double CompassSigmaRad { get; init; } = 0.2;

    /// <summary>The distance over which a compass keeps the same error.</summary>
    public double CompassMemoryM { get; init; } = 50;

    /// <summary>The weight left to a particle that a wall stops. Not nought, because people brush walls and plans err.</summary>
    public double WallSurvival { get; init; } = 0.3;

    /// <summary>The weight left to one that gets by with a swerve, as at a door post. With nought, none swerves.</summary>
    public double BrushSurvival { get; init; }
}
