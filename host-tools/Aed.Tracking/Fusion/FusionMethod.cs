namespace Aed.Tracking.Fusion;

internal enum FusionMethod
{
    /// <summary>Lin's particle filter, weighed by whatever fixes there are.</summary>
    Particles,

    /// <summary>Dead reckoning, pulled towards each fix by its accuracy and the time since the last.</summary>
    Adaptive,

    /// <summary>Dead reckoning, pulled half way to each fix.</summary>
    Fixed,

    /// <summary>Dead reckoning, restarted at each fix.</summary>
    Overwrite,

    /// <summary>The fixes alone.</summary>
    Fixes,
}
