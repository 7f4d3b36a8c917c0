using Aed.Simulation.Body;

namespace Aed.Simulation.Routes;

/// <summary>The state of one wearer following a route: what each segment starts from.</summary>
internal sealed class Walker(Wearer wearer, SeededRandom random, Pose start, Action<Fault> startFault)
{
    public static readonly Tilt Upright = new(-3);

    public Wearer Wearer { get; } = wearer;

    public SeededRandom Random { get; } = random;

    public Pose Pose { get; private set; } = start;

    public double ElapsedS { get; private set; }

    /// <summary>Standing, Sitting, Lying, Crawling, Carried or OnDesk.</summary>
    public Motion Posture { get; set; } = Motion.Standing;

    public string Mark { get; set; } = "";

    public Action<Fault> StartFault { get; } = startFault;

    /// <summary>On the level, at this wearer's own pace.</summary>
    public double StrideS => 120 / Wearer.StepsPerMinute;

    public double StrideLengthM => 0.83 * Wearer.StatureM * Math.Sqrt(Wearer.StepsPerMinute / 108);

    public void Complete(Move move)
    {
        Pose = move.PoseAt(move.DurationS);
        ElapsedS += move.DurationS;
    }

    public Move Stride(StridePlan plan) => new StrideMove(Pose, plan, Wearer, Random);

    /// <summary>Takes up a posture, unless already in it.</summary>
    public IEnumerable<Move> Adopt(Motion posture, Tilt tilt, double liftM = 0)
    {
        if (Posture == posture)
        {
            yield break;
        }

        bool isHandled = posture == Motion.OnDesk || Posture == Motion.OnDesk;
        Posture = posture;
        var end = Pose with { Tilt = tilt, LiftM = liftM };
        yield return isHandled
            ? new ShiftMove(Motion.Handled, Random.Between(5, 8), Pose, end, fumblingDeg: 12)
            : new ShiftMove(Motion.ChangingPosture, Random.Between(2, 3.5), Pose, end, fumblingDeg: 3);
    }

    public IEnumerable<Move> GetUp() => Adopt(Motion.Standing, Upright);
}
