namespace Aed.Tracking.Motion;

/// <summary>A phone's step or a calf's stride.</summary>
/// <param name="TurnRad">Since the step before, anticlockwise seen from above.</param>
/// <param name="CompassRad">The heading itself, where there is a compass to trust.</param>
internal readonly record struct Step(double TimeS, double LengthM, double TurnRad, double? CompassRad = null);
