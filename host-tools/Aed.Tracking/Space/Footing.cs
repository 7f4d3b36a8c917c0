namespace Aed.Tracking.Space;

/// <summary>What a height method says is underfoot. The default is a level floor.</summary>
/// <param name="IsBetweenFloors">On stairs, in a ride, or on a later landing. No plan shows the walls there.</param>
/// <param name="Way">The stairs or ride; null on a floor or a landing.</param>
internal readonly record struct Footing(bool IsBetweenFloors, ConnectorKind? Way);
