namespace Aed.Simulation.Body;

/// <summary>A controlled change of posture, or the device being moved by hand.</summary>
internal sealed class ShiftMove(Motion motion, double durationS, Pose start, Pose end, double fumblingDeg)
    : Move(motion, durationS)
{
    private const double PitchFumbleHz = 1.1;
    private const double RollFumbleHz = 1.7;

    public override Pose PoseAt(double timeS)
    {
        double progress = Curve.Ease(timeS / DurationS);
        double fumbleDeg = fumblingDeg * Curve.Bump(timeS / DurationS);
        var tilt = start.Tilt.Towards(end.Tilt, progress).Plus(
            fumbleDeg * Math.Sin(Math.Tau * PitchFumbleHz * timeS), fumbleDeg / 2 * Math.Sin(Math.Tau * RollFumbleHz * timeS));
        return start with { LiftM = double.Lerp(start.LiftM, end.LiftM, progress), Tilt = tilt };
    }
}
