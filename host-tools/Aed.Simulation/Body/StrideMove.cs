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

    private readonly Gait _gait;
    private readonly Pose _start;
    private readonly Pose _end;
    private readonly double _swingScale;
    private readonly double _liftScale;
    private readonly double _twistScale;
    private readonly double _leanDeg;
    private readonly double _ringingM;

    public StrideMove(Pose start, StridePlan plan, Wearer wearer, SeededRandom random)
        : base(plan.Motion, plan.DurationS * (1 + random.Normal(0.025)))
    {
        _start = start;
        _gait = plan.Gait;
        _end = (start with { HeadingRad = start.HeadingRad + plan.TurnRad }).Advanced(plan.LengthM, plan.RiseM);
        Stride = new TrueStride(plan.Motion, (float)plan.LengthM, (float)plan.RiseM, (float)plan.TurnRad);

        _swingScale = _gait == Gait.Crawling ? 1 : plan.Vigour * wearer.SwingScale * (1 + random.Normal(0.025));
        _liftScale = plan.Vigour * wearer.LiftScale * wearer.StatureM / Wearer.TypicalStatureM * (1 + random.Normal(0.06));
        _twistScale = plan.Vigour * wearer.TwistScale * (wearer.IsLeftLeg ? -1 : 1) * (1 + random.Normal(0.15));
        _leanDeg = wearer.LeanDeg + random.Normal(0.8);
        double impactMps2 = _gait.ImpactMps2 * plan.Vigour * wearer.ImpactScale * (1 + random.Normal(0.2));
        _ringingM = impactMps2 / Math.Pow(Math.Tau * RingingHz, 2);
    }

    public TrueStride Stride { get; }

    public override Pose PoseAt(double timeS)
    {
        double phase = Math.Min(timeS / DurationS, 1);
        double cycle = timeS / DurationS % 1;
        double forward = _gait.Forward.At(phase);
        double joltM = JoltM(timeS);
        var tilt = new Tilt(
            (_gait.PitchDeg.At(cycle) * _swingScale) + _leanDeg + (joltM * RingingDegPerM),
            Gait.RollDeg.At(cycle) * _twistScale,
            Gait.TwistDeg.At(cycle) * _twistScale);
        return new Pose(
            double.Lerp(_start.XM, _end.XM, forward),
            double.Lerp(_start.YM, _end.YM, forward),
            double.Lerp(_start.HeightM, _end.HeightM, _gait.Rise.At(phase)),
            (_gait.LiftM.At(phase) * _liftScale) + joltM,
            double.Lerp(_start.HeadingRad, _end.HeadingRad, forward),
            tilt);
    }

    public override bool IsInStanceAt(double timeS) =>
        timeS < _gait.ToeOffPhase * DurationS || timeS >= _gait.ContactPhase * DurationS;

    public override int StepsAt(double timeS) =>
        timeS >= _gait.ContactPhase * DurationS ? 2 : timeS >= (_gait.ContactPhase - OtherFootLagPhase) * DurationS ? 1 : 0;

    /// <summary>The calf rings briefly after the foot lands.</summary>
    private double JoltM(double timeS)
    {
        double sinceContactS = timeS - (_gait.ContactPhase * DurationS);
        double ringingS = Math.Min(LongestRingingS, (1 - _gait.ContactPhase) * DurationS);
        if (sinceContactS <= 0 || sinceContactS >= ringingS)
        {
            return 0;
        }

        return -_ringingM * Curve.Bump(Math.Sqrt(sinceContactS / ringingS)) * Math.Sin(Math.Tau * RingingHz * sinceContactS);
    }
}
