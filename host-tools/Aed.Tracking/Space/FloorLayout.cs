namespace Aed.Tracking.Space;

/// <summary>A place where people leave a floor (Jäger's port object, Lin's calibration node).</summary>
/// <param name="Kind">Null for a door to the outside.</param>
/// <param name="RadiusM">Whoever uses it is within about this distance.</param>
/// <param name="Levels">The floors that it reaches, where the site says.</param>
internal sealed record Port(ConnectorKind? Kind, PlanPoint At, double RadiusM, IReadOnlyList<int>? Levels = null)
{
    /// <summary>An arrival on foot is noticed a few steps late.</summary>
    private const double LateM = 2;

    /// <summary>How far from the middle someone is, along each axis, when their arrival is noticed.</summary>
    public double ArrivalSigmaM => (Kind == ConnectorKind.Elevator ? RadiusM : RadiusM + LateM) / 2;

    public bool IsEntrance => Kind is null;

    /// <summary>How well a place fits an arrival here, from 0 to 1.</summary>
    public double ChanceOf(PlanPoint place) => Math.Exp(-(place - At).SquaredLengthM2 / (2 * ArrivalSigmaM * ArrivalSigmaM));

    public bool Reaches(int level) => Levels?.Contains(level) ?? !IsEntrance;
}

/// <summary>One floor, as the trackers see it.</summary>
/// <param name="Area">Null without a plan.</param>
internal sealed record FloorLayout(WalkableArea? Area, IReadOnlyList<Port> Ports)
{
    /// <summary>Outdoors, or a floor that nothing is known about.</summary>
    public static FloorLayout Open { get; } = new(null, []);
}
