namespace Aed.Simulation.Body;

/// <summary>Toppling or dropping: steady acceleration, then a sudden stop.</summary>
internal sealed class FallMove(Pose start, Pose end, double fallingS, double stoppingS)
    : Move(Motion.Falling, fallingS + stoppingS)
{
    /// <summary>A free fall from one ground height to a lower one, stopped by the legs.</summary>
    public static FallMove Drop(Pose start, double dropM, double stoppingS)
    {
        // Solves drop = g t (t + stopping) / 2, so that the accelerometer reads zero on the way down.
        double fallingS = (Math.Sqrt((stoppingS * stoppingS) + (8 * dropM / Shank.GravityMps2)) - stoppingS) / 2;
        return new FallMove(start, start.Advanced(0, -dropM), fallingS, stoppingS);
    }

    public override Pose PoseAt(double timeS)
    {
        double leftS = Math.Max(DurationS - timeS, 0);
        double progress =
            timeS < fallingS ? timeS * timeS / (fallingS * DurationS) : 1 - (leftS * leftS / (stoppingS * DurationS));
        return start with
        {
            XM = double.Lerp(start.XM, end.XM, progress),
            YM = double.Lerp(start.YM, end.YM, progress),
            HeightM = double.Lerp(start.HeightM, end.HeightM, progress),
            LiftM = double.Lerp(start.LiftM, end.LiftM, progress),
            Tilt = start.Tilt.Towards(end.Tilt, progress),
        };
    }
}
