namespace Aed.Tracking.Fusion;

/// <summary>One guess at the walker's place and heading, and at the errors in their steps.</summary>
internal struct Particle
{
    public PlanPoint At;
    public double HeadingRad;

    /// <summary>True step length over measured.</summary>
    public double Scale;
    public double Weight;
}
