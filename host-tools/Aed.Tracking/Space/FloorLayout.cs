using Aed.Tracking.Radio;
using NetTopologySuite.Geometries;

namespace Aed.Tracking.Space;

/// <summary>A place where people leave a floor (Jäger's port object, Lin's calibration node).</summary>
/// <param name="Kind">Null for a door to the outside.</param>
/// <param name="RadiusM">Whoever uses it is within about this distance.</param>
/// <param name="Levels">The floors that it reaches, where the site says.</param>
internal sealed record Port(ConnectorKind? Kind, PlanPoint At, double RadiusM, IReadOnlyList<int>? Levels = null)
{
    /// <summary>An arrival on foot is noticed a few steps late.</summary>
    private const double LateM = 2;
    private const double EdgeSigmaM = 1;

    /// <summary>The box around it, where a plan draws it.</summary>
    public Envelope? Footprint { get; init; }

    /// <summary>How far from the middle someone is, along each axis, when their arrival is noticed.</summary>
    public double ArrivalSigmaM => (Kind == ConnectorKind.Elevator ? RadiusM : RadiusM + LateM) / 2;

    public bool IsEntrance => Kind is null;

    /// <summary>How well a place fits an arrival here, from 0 to 1.</summary>
    public double ChanceOf(PlanPoint place)
    {
        var (nearest, sigmaM) = Footprint is { } box
            ? (new PlanPoint(Math.Clamp(place.XM, box.MinX, box.MaxX), Math.Clamp(place.YM, box.MinY, box.MaxY)), EdgeSigmaM)
            : (At, ArrivalSigmaM);
        return Math.Exp(-(place - nearest).SquaredLengthM2 / (2 * sigmaM * sigmaM));
    }

    public bool Reaches(int level) => Levels?.Contains(level) ?? !IsEntrance;
}

/// <summary>One floor, as the trackers see it.</summary>
/// <param name="Area">Null without a plan.</param>
internal sealed record FloorLayout(WalkableArea? Area, IReadOnlyList<Port> Ports)
{
    /// <summary>Null unless a survey measured it.</summary>
    public MagneticMap? Magnetism { get; init; }

    public IEnumerable<Port> Entrances => Ports.Where(port => port.IsEntrance);

    /// <summary>Outdoors, or a floor that nothing is known about.</summary>
    public static FloorLayout Open { get; } = new(null, []);
}
