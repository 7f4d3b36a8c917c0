namespace Aed.Simulation.Body;

/// <summary>A journey with limited speed, acceleration and jerk, as an elevator makes.</summary>
/// <param name="CruiseS">The distance over the top speed.</param>
/// <param name="SpeedingUpS">The top speed over the top acceleration.</param>
/// <param name="JerkS">The time in which acceleration builds.</param>
internal readonly record struct Travel(double CruiseS, double SpeedingUpS, double JerkS)
{
    public double DurationS => CruiseS + SpeedingUpS + JerkS;

    /// <summary>From 0 to 1: a step, smoothed by a moving average of each of the three lengths.</summary>
    public double ProgressAt(double timeS) =>
        timeS >= DurationS ? 1 : (AfterSpeedingUp(timeS) - AfterSpeedingUp(timeS - CruiseS)) / CruiseS;

    private static double Cubic(double timeS) => timeS > 0 ? timeS * timeS * timeS / 6 : 0;

    private double AfterSpeedingUp(double timeS) => (AfterJerk(timeS) - AfterJerk(timeS - SpeedingUpS)) / SpeedingUpS;

    private double AfterJerk(double timeS) => (Cubic(timeS) - Cubic(timeS - JerkS)) / JerkS;
}

/// <summary>Vertical shaking of a ride: machinery, or a bearer's steps.</summary>
internal readonly record struct Shake(double FrequencyHz, double AccelerationMps2, double RockingDeg = 0);

/// <summary>Being moved while at rest: by an elevator, an escalator or other people.</summary>
internal sealed class RideMove(Motion motion, Pose start, Pose end, Travel travel, Shake shake, SeededRandom random)
    : RestMove(motion, travel.DurationS, start, StandingSwayDeg, random)
{
    private const double ShakeFadeS = 1;

    public override Pose PoseAt(double timeS)
    {
        var pose = base.PoseAt(timeS);
        double progress = travel.ProgressAt(timeS);
        double shakeRadps = Math.Tau * shake.FrequencyHz;
        double fade = Curve.Ease(timeS / ShakeFadeS) * Curve.Ease((DurationS - timeS) / ShakeFadeS);
        double rockingDeg = fade * shake.RockingDeg * Math.Sin(shakeRadps * timeS / 2);
        return pose with
        {
            XM = double.Lerp(pose.XM, end.XM, progress),
            YM = double.Lerp(pose.YM, end.YM, progress),
            HeightM = double.Lerp(pose.HeightM, end.HeightM, progress),
            LiftM = pose.LiftM + (fade * shake.AccelerationMps2 / (shakeRadps * shakeRadps) * Math.Sin(shakeRadps * timeS)),
            Tilt = pose.Tilt.Plus(rockingDeg, rockingDeg / 2),
        };
    }
}
