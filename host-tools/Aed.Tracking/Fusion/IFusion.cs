using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>A place on the current floor.</summary>
/// <param name="SigmaM">One standard deviation along each axis.</param>
internal readonly record struct PositionEstimate(PlanPoint At, double SigmaM)
{
    /// <summary>The radius that holds 95% of a circular Gaussian.</summary>
    public const double SigmasFor95Percent = 2.45;
}

/// <summary>A move to another floor, or between indoors and outdoors.</summary>
/// <param name="Ports">Where on the new floor the walker may have arrived. Empty if nothing is known.</param>
internal sealed record Arrival(FloorLayout Layout, IReadOnlyList<Port> Ports);

/// <summary>The last stage of the pipeline: steps and fixes in, a position out.</summary>
internal interface IFusion
{
    /// <summary>Null while the position is unknown.</summary>
    PositionEstimate? Position { get; }

    void Move(Step step, Footing footing = default);

    void Observe(Fix fix);

    void Arrive(Arrival arrival);
}
