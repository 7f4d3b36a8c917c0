namespace Aed.Simulation.Body;

/// <summary>A stretch of motion that starts and ends with the ankle at rest, so that any move can follow any other.</summary>
internal abstract class Move(Motion motion, double durationS)
{
    public Motion Motion { get; } = motion;

    public double DurationS { get; } = durationS;

    /// <summary>Also answers shortly after the end, while the next move fades in.</summary>
    public abstract Pose PoseAt(double timeS);

    public virtual bool IsInStanceAt(double timeS) => Motion is not (Motion.Falling or Motion.Carried or Motion.Handled);

    public virtual int StepsAt(double timeS) => 0;
}
