using Aed.Tracking.Motion;

namespace Aed.Tracking.Radio;

/// <summary>Where a surveyor was, and which way they were going.</summary>
internal readonly record struct Pose(int Level, PlanPoint At, double? HeadingRad)
{
    public PlanPoint Ahead(double distanceM) => HeadingRad is { } headingRad ? At + PlanPoint.Along(headingRad, distanceM) : At;
}

/// <summary>
/// A surveyor's path: their steps, turned and stretched to pass through the waypoints. People pause at waypoints and curve
/// between them, which a straight line at a steady speed would miss.
/// </summary>
internal sealed class SurveyPath
{
    private const int FewestStepsToPace = 3;

    /// <summary>A short leg says little about direction, so legs this close in time share theirs.</summary>
    private const double HeadingMemoryS = 15;

    private readonly List<Leg> _legs;

    public SurveyPath(SurveyWalk walk)
    {
        double headingRad = 0;
        var strides = walk.Steps.Select(step => new Stride(step.TimeS, step.LengthM, headingRad += step.TurnRad)).ToList();
        var legs = walk.Waypoints.Zip(walk.Waypoints.Skip(1))
            .Where(ends => ends.First.Level == ends.Second.Level)
            .Select(ends => new Leg(ends.First, ends.Second, strides.FindAll(
                stride => stride.TimeS > ends.First.TimeS && stride.TimeS <= ends.Second.TimeS)))
            .ToList();
        _legs = legs.ConvertAll(leg => leg with { TurnRad = TurnOntoPlanRad(legs, leg.From.TimeS) });
    }

    /// <summary>Null unless the time lies between two waypoints on one floor.</summary>
    public Pose? At(double timeS) => _legs.Find(leg => timeS >= leg.From.TimeS && timeS < leg.To.TimeS) switch
    {
        null => null,
        { Strides.Count: >= FewestStepsToPace, PacedM: > 0 } leg => Paced(leg, timeS),
        var leg => Straight(leg, timeS),
    };

    private static double TurnOntoPlanRad(List<Leg> legs, double timeS)
    {
        PlanPoint agreement = default;
        foreach (var leg in legs)
        {
            double nearness = Math.Exp(-Math.Abs(leg.From.TimeS - timeS) / HeadingMemoryS);
            agreement += new PlanPoint(leg.Reckoned.Dot(leg.Span), leg.Reckoned.Cross(leg.Span)) * nearness;
        }

        return agreement.HeadingRad;
    }

    private static Pose Paced(Leg leg, double timeS)
    {
        var taken = leg.Strides.FindAll(stride => stride.TimeS <= timeS);
        var shortfall = leg.Span - leg.Reckoned.Turned(leg.TurnRad);
        double progress = taken.Sum(stride => stride.LengthM) / leg.PacedM;
        var at = leg.From.At + Sum(taken).Turned(leg.TurnRad) + shortfall * progress;
        return new Pose(leg.From.Level, at, leg.Strides[Math.Max(0, taken.Count - 1)].HeadingRad + leg.TurnRad);
    }

    private static Pose Straight(Leg leg, double timeS) => new(
        leg.From.Level,
        leg.From.At.Towards(leg.To.At, (timeS - leg.From.TimeS) / (leg.To.TimeS - leg.From.TimeS)),
        leg.Span == default ? null : leg.Span.HeadingRad);

    private static PlanPoint Sum(List<Stride> strides) =>
        strides.Aggregate(default(PlanPoint), (sum, stride) => sum + PlanPoint.Along(stride.HeadingRad, stride.LengthM));

    /// <param name="HeadingRad">From the walk's first step.</param>
    private readonly record struct Stride(double TimeS, double LengthM, double HeadingRad);

    /// <param name="TurnRad">Added to a stride's heading, it gives a plan heading.</param>
    private sealed record Leg(Waypoint From, Waypoint To, List<Stride> Strides, double TurnRad = 0)
    {
        public PlanPoint Span => To.At - From.At;

        public PlanPoint Reckoned { get; } = Sum(Strides);

        public double PacedM { get; } = Strides.Sum(stride => stride.LengthM);
    }
}
