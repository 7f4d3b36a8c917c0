namespace Aed.Simulation.Body;

/// <summary>One stride as a route asks for it, before the wearer's habits and chance vary it.</summary>
/// <param name="Vigour">Scales swing, clearance and impact; 1 is the gait's own.</param>
internal readonly record struct StridePlan(
    Gait Gait, Motion Motion, double DurationS, double LengthM, double RiseM = 0, double TurnRad = 0, double Vigour = 1);

/// <summary>One stride of the instrumented leg. The foot turns in the air and lands along its new heading.</summary>
internal sealed class StrideMove : Move
{
    private const double RingingHz = 13;
    private const double LongestRingingS = 0.2;
    private const double RingingDegPerM = 450;
    private const double OtherFootLagPhase = 0.5;

    private readonly Gait gait;
    private readonly Pose start;
    private readonly Pose end;
    private readonly double swingScale;
    private readonly double liftScale;
    private readonly double twistScale;
    private readonly double leanDeg;
    private readonly double ringingM;

    public StrideMove(Pose start, StridePlan plan, Wearer wearer, SeededRandom random)
        : base(plan.Motion, plan.DurationS * (1 + random.Normal(0.025)))
    {
        this.start = start;
        gait = plan.Gait;
        end = (start with { HeadingRad = start.HeadingRad + plan.TurnRad }).Advanced(plan.LengthM, plan.RiseM);
        Stride = new TrueStride(plan.Motion, (float)plan.LengthM, (float)plan.RiseM, (float)plan.TurnRad);

        swingScale = gait == Gait.Crawling ? 1 : plan.Vigour * wearer.SwingScale * (1 + random.Normal(0.025));
        liftScale = plan.Vigour * wearer.LiftScale * wearer.StatureM / Wearer.TypicalStatureM * (1 + random.Normal(0.06));
        twistScale = plan.Vigour * wearer.TwistScale * (wearer.IsLeftLeg ? -1 : 1) * (1 + random.Normal(0.15));
        leanDeg = wearer.LeanDeg + random.Normal(0.8);
        double impactMps2 = gait.ImpactMps2 * plan.Vigour * wearer.ImpactScale * (1 + random.Normal(0.2));
        ringingM = impactMps2 / Math.Pow(Math.Tau * RingingHz, 2);
    }

    public TrueStride Stride { get; }

    public override Pose PoseAt(double timeS)
    {
        double phase = Math.Min(timeS / DurationS, 1);
        double cycle = timeS / DurationS % 1;
        double forward = gait.Forward.At(phase);
        double joltM = JoltM(timeS);
        var tilt = new Tilt(
            (gait.PitchDeg.At(cycle) * swingScale) + leanDeg + (joltM * RingingDegPerM),
            Gait.RollDeg.At(cycle) * twistScale,
            Gait.TwistDeg.At(cycle) * twistScale);
        return new Pose(
            double.Lerp(start.XM, end.XM, forward),
            double.Lerp(start.YM, end.YM, forward),
            double.Lerp(start.HeightM, end.HeightM, gait.Rise.At(phase)),
            (gait.LiftM.At(phase) * liftScale) + joltM,
            double.Lerp(start.HeadingRad, end.HeadingRad, forward),
            tilt);
    }

    public override bool IsInStanceAt(double timeS) =>
        timeS < gait.ToeOffPhase * DurationS || timeS >= gait.ContactPhase * DurationS;

    public override int StepsAt(double timeS) =>
        timeS >= gait.ContactPhase * DurationS ? 2 : timeS >= (gait.ContactPhase - OtherFootLagPhase) * DurationS ? 1 : 0;

    /// <summary>The calf rings briefly after the foot lands.</summary>
    private double JoltM(double timeS)
    {
        double sinceContactS = timeS - (gait.ContactPhase * DurationS);
        double ringingS = Math.Min(LongestRingingS, (1 - gait.ContactPhase) * DurationS);
        if (sinceContactS <= 0 || sinceContactS >= ringingS)
        {
            return 0;
        }

        return -ringingM * Curve.Bump(Math.Sqrt(sinceContactS / ringingS)) * Math.Sin(Math.Tau * RingingHz * sinceContactS);
    }
}
