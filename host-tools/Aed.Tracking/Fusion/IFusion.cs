using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>A place on the current floor.</summary>
/// <param name="SigmaM">One standard deviation along each axis. A circle of 2.45 sigmas holds 95%.</param>
internal readonly record struct PositionEstimate(PlanPoint At, double SigmaM);

/// <summary>A move to another floor, or between indoors and outdoors.</summary>
/// <param name="Ports">Where on the new floor the walker may have arrived. Empty if nothing is known.</param>
internal sealed record Arrival(FloorLayout Layout, IReadOnlyList<Port> Ports);

/// <summary>The last stage of the pipeline: steps and fixes in, a position out.</summary>
internal interface IFusion
{
    /// <summary>Null while the position is unknown.</summary>
    PositionEstimate? Position { get; }

    /// <param name="isBetweenFloors">No plan shows the walls there.</param>
    void Move(Step step, bool isBetweenFloors);

    void Observe(Fix fix);

    void Arrive(Arrival arrival);
}
