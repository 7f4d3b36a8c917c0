namespace Aed.Simulation.Body;

/// <summary>Staying in one posture, with the small sway that a living leg has.</summary>
internal class RestMove(Motion motion, double durationS, Pose pose, double swayDeg, SeededRandom random) : Move(motion, durationS)
{
    public const double StandingSwayDeg = 0.35;
    public const double SittingSwayDeg = 0.08;

    /// <summary>Breathing alone. An assumption: no recording of an unconscious wearer's calf was found.</summary>
    public const double LyingSwayDeg = 0.03;

    private readonly double _slowRadps = Math.Tau * random.Between(0.18, 0.3);
    private readonly double _quickRadps = Math.Tau * random.Between(0.6, 1.1);

    public override Pose PoseAt(double timeS)
    {
        double slowDeg = swayDeg * Math.Sin(_slowRadps * timeS);
        double quickDeg = 0.25 * swayDeg * Math.Sin(_quickRadps * timeS);
        return pose with { Tilt = pose.Tilt.Plus(slowDeg + quickDeg, (0.3 * slowDeg) - quickDeg) };
    }
}
