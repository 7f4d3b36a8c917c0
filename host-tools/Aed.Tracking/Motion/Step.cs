using System.Numerics;

namespace Aed.Tracking.Motion;

/// <summary>A phone's step or a calf's stride.</summary>
/// <param name="TurnRad">From the last step's direction of travel to this one's, anticlockwise seen from above.</param>
/// <param name="CompassRad">That direction itself, where there is a compass to trust.</param>
/// <param name="FieldUt">The magnetic field where the step ended: ahead, to the left, and up.</param>
internal readonly record struct Step(
    double TimeS, double LengthM, double TurnRad, double? CompassRad = null, Vector3? FieldUt = null);
