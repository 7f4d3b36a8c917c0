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

    /// <summary>Tracks the tour with no start given, and gives the state after each stride.</summary>
    public IEnumerable<(int Level, PositionEstimate? Position, int Particles, PlanPoint Truth)> Follow(
        Building building, ParticleSettings settings)
    {
        var tracker = new WearerTracker(building, settings);
        int strides = 0;
        foreach (var ((level, isCertain, activity, number), lengthM, turnRad, truth) in _moments)
        {
            tracker.SetFloor(level, isCertain, activity);
            if (number != strides)
            {
                strides = number;
                tracker.AddStride(boot: 0, number, lengthM, turnRad);
                yield return (tracker.Level ?? level, tracker.Position, tracker.ParticleCount, truth);
            }
        }
    }

    /// <summary>As in the paper, strides count from the first one with a position.</summary>
    public void Run(Building building, ParticleSettings settings, OfficeScore score)
    {
        var strides = Follow(building, settings).ToList();
        int searching = strides.TakeWhile(stride => stride.Position is null).Count();
        score.StridesToLocate.Add(searching);
        foreach (var (_, position, particles, truth) in strides.Skip(searching))
        {
            score.Errors.Add(position?.At.DistanceM(truth) ?? double.PositiveInfinity, position?.SigmaM ?? 0);
            score.ParticleCounts.Add(particles);
        }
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
