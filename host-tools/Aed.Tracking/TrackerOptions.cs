using Aed.Tracking.Fusion;

namespace Aed.Tracking;

internal sealed record TrackerOptions
{
    public FusionMethod Fusion { get; init; }

    public ParticleSettings Particles { get; init; } = ParticleSettings.Phone;

    /// <summary>The floor at the start, if known.</summary>
    public int? Level { get; init; }

    public PlanPoint? Start { get; init; }

    /// <summary>At the start. It also tells how the plan is turned from the compass, where nothing else does.</summary>
    public double? HeadingRad { get; init; }
}
