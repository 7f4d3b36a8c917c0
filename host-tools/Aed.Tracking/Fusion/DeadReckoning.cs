using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>Jäger's fusion: steps move one point, and each fix pulls it some share of the way.</summary>
/// <param name="method">Chooses that share.</param>
/// <param name="headingRad">At the start; it matters only without a compass.</param>
internal sealed class DeadReckoning(FusionMethod method, double headingRad) : IFusion
{
    private const double FixedShare = 0.5;
    private const double DriftSharePerS = 0.04;
    private const double SigmaPerMetre = 0.1;

    private readonly RecentSteps _recentSteps = new();
    private double _headingRad = headingRad;
    private double _fixTimeS;

    public PositionEstimate? Position { get; private set; }

    public void Move(Step step, Footing footing = default)
    {
        _headingRad = step.CompassRad ?? _headingRad + step.TurnRad;
        _recentSteps.Add(step);
        if (Position is { } before)
        {
            var moved = method == FusionMethod.Fixes ? before.At : before.At + PlanPoint.Along(_headingRad, step.LengthM);
            Position = new PositionEstimate(moved, before.SigmaM + SigmaPerMetre * step.LengthM);
        }
    }

    public void Observe(Fix fix)
    {
        double share = ShareOf(fix);
        var fixedAt = BringUpToDate(fix);
        var before = Position ?? new PositionEstimate(fixedAt, fix.SigmaM);

        // Successive fixes share their errors, so sigmas are blended rather than shrunk.
        Position = new PositionEstimate(before.At.Towards(fixedAt, share), double.Lerp(before.SigmaM, fix.SigmaM, share));
        _fixTimeS = fix.TimeS;
    }

    public void Arrive(Arrival arrival)
    {
        if (Position is not { } before || arrival.Ports.MinBy(port => port.At.DistanceM(before.At)) is not { } nearest)
        {
            return;
        }

        double distanceM = nearest.At.DistanceM(before.At);
        if (distanceM > nearest.RadiusM)
        {
            Position = new PositionEstimate(nearest.At.Towards(before.At, nearest.RadiusM / distanceM), nearest.RadiusM);
        }
    }

    /// <summary>Adds the steps taken since the fix was measured, if it is known which way they went.</summary>
    private PlanPoint BringUpToDate(Fix fix) => method != FusionMethod.Fixes && _recentSteps.CompassRad is { } compassRad
        ? fix.At - _recentSteps.Retrace(fix).Offset.Turned(compassRad)
        : fix.At;

    private double ShareOf(Fix fix) => method switch
    {
        _ when fix.Source == FixSource.Exact => 1,
        FusionMethod.Fixed => FixedShare,
        FusionMethod.Adaptive => Math.Min(fix.Accuracy + DriftSharePerS * Math.Max(0, fix.TimeS - _fixTimeS), 1),
        _ => 1,
    };
}
