using System.Numerics;

namespace Aed.Tracking.Fusion;

/// <summary>One guess at the walker's place and heading, and at the errors in their steps.</summary>
internal struct Particle
{
    public PlanPoint At;
    public double HeadingRad;

    /// <summary>True step length over measured.</summary>
    public double Scale;

    /// <summary>The magnetometer's error: ahead, to the left, and up.</summary>
    public Vector3 FieldOffsetUt;

    /// <summary>The share of that error's variance that readings have removed.</summary>
    public float FieldOffsetCertainty;
    public double Weight;
}
