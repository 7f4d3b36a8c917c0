using Aed.Firmware.Estimation;
using Aed.Replay;
using Aed.Simulation;
using Aed.Sites;
using Aed.Tracking;
using Aed.Tracking.Fusion;
using Aed.Tracking.Space;

namespace Aed.Benchmarks.Tracking.Trials;

/// <summary>
/// The whole live chain in the simulated office: a simulated leg, the firmware's estimator, and the wearer's tracker.
/// </summary>
internal sealed class OfficeTrial
{
    private readonly List<Moment> _moments = [];

    /// <param name="seed">Draws the wearer and the sensors' errors.</param>
    public OfficeTrial(int seed)
    {
        var calf = new CalfTracker(site: SimulatedOffice.Site, floorLevel: SimulatedOffice.StartLevel);
        foreach (var (sample, truth) in Simulator.Run(SimulatedOffice.Tour, seed))
        {
            calf.Add(sample);
            var now = calf.Estimate;
            var state = (now.FloorLevel, now.IsFloorCertain, now.Activity, now.Strides);
            if (_moments.Count == 0 || _moments[^1].State != state)
            {
                _moments.Add(new Moment(state, now.StrideLengthM, now.StrideTurnRad, new PlanPoint(truth.XM, truth.YM)));
            }
        }
    }

    /// <summary>Adds a run with no start given. As in the paper, strides count from the first one with a position.</summary>
    public void Run(Building building, ParticleSettings settings, OfficeScore score)
    {
        var tracker = new WearerTracker(building, settings);
        int strides = 0;
        int? locatedAt = null;
        foreach (var ((level, isCertain, activity, number), lengthM, turnRad, truth) in _moments)
        {
            tracker.SetFloor(level, isCertain, activity);
            if (number == strides)
            {
                continue;
            }

            strides = number;
            tracker.AddStride(boot: 0, number, lengthM, turnRad);
            locatedAt ??= tracker.Position is null ? null : strides;
            if (locatedAt is not null)
            {
                score.Errors.Add(tracker.Position?.At.DistanceM(truth) ?? double.PositiveInfinity, tracker.Position?.SigmaM ?? 0);
                score.ParticleCounts.Add(tracker.ParticleCount);
            }
        }

        score.StridesToLocate.Add(locatedAt ?? strides);
    }

    private sealed record Moment(
        (int Level, bool IsCertain, Activity Activity, int Strides) State, float LengthM, float TurnRad, PlanPoint Truth);
}

internal sealed class OfficeScore
{
    /// <summary>A position that is lost again counts as infinitely wrong.</summary>
    public Errors Errors { get; } = new();

    public List<int> ParticleCounts { get; } = [];

    public List<int> StridesToLocate { get; } = [];
}
