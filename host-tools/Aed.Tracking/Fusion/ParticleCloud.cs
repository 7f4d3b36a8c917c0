using System.Runtime.InteropServices;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>The particles, and the operations on all of them. <see cref="ParticleFilter"/> decides when to do which.</summary>
internal sealed class ParticleCloud(ParticleSettings settings, Dice dice)
{
    private const double NegligibleWeight = 1e-9;
    private const double BrushRad = 0.5;
    private const int TriesPerParticle = 10;
    private const double InheritedScaleDoubt = 0.25;

    private List<Particle> _particles = [];

    private delegate double Measure(in Particle particle);

    public int Count => _particles.Count;

    public Span<Particle> Particles => CollectionsMarshal.AsSpan(_particles);

    /// <summary>How many equally weighted particles these are worth.</summary>
    public double EffectiveCount => 1 / Sum((in particle) => particle.Weight * particle.Weight);

    public void Clear() => _particles = [];

    /// <summary>
    /// Adds up to <paramref name="count"/> particles that share <paramref name="weight"/>, on walkable ground only.
    /// </summary>
    public void Sow(int count, double weight, Func<PlanPoint> place, Func<Particle> walker, WalkableArea? area)
    {
        int first = Count;
        for (int tries = 0; tries < count * TriesPerParticle && Count < first + count; tries++)
        {
            var at = place();
            if (area?.Contains(at) != false)
            {
                _particles.Add(walker() with { At = at });
            }
        }

        foreach (ref var particle in Particles[first..])
        {
            particle.Weight = weight / (Count - first);
        }
    }

    /// <summary>Draws a heading near the one given, or any heading, with a step scale that nothing is known of.</summary>
    public Func<Particle> Strangers(double? headingRad) => () => new Particle
    {
        HeadingRad = headingRad + dice.Gaussian(settings.CompassSigmaRad) ?? dice.Uniform(-Math.PI, Math.PI),
        Scale = AnyScale(),
    };

    /// <summary>Draws headings and step scales like those of today's particles, even after they are gone.</summary>
    public Func<Particle> Relatives(double headingSigmaRad)
    {
        var parents = Draw(settings.ParticlesPerCluster);
        return () =>
        {
            var child = parents[dice.Index(parents.Count)];
            child.HeadingRad += dice.Gaussian(headingSigmaRad);

            // Short steps meet fewer walls, so a lost cloud learns too small a scale. Half the children start afresh.
            child.Scale = dice.Index(2) == 0
                ? AnyScale()
                : child.Scale + dice.Gaussian(settings.ScaleSigma * InheritedScaleDoubt);
            return child;
        };
    }

    /// <summary>Returns the share of the weight that no wall stopped.</summary>
    public double Move(Step step, WalkableArea? area)
    {
        double rootM = Math.Sqrt(step.LengthM);
        double compassPull = step.CompassRad is null ? 0 : 1 - Math.Exp(-step.LengthM / settings.CompassMemoryM);
        double wanderRad = Math.Max(
            settings.HeadingNoiseRadPerRootM * rootM, settings.CompassSigmaRad * Math.Sqrt(2 * compassPull));
        double headingSigmaRad = double.Hypot(wanderRad, settings.TurnNoise * step.TurnRad);
        double positionSigmaM = double.Hypot(settings.PositionNoiseRootM * rootM, settings.PivotNoiseMPerRad * step.TurnRad);
        double passed = 0;
        foreach (ref var particle in Particles)
        {
            particle.HeadingRad += step.TurnRad + dice.Gaussian(headingSigmaRad);
            particle.HeadingRad += compassPull * Angle.Wrap(step.CompassRad.GetValueOrDefault() - particle.HeadingRad);
            particle.Scale += dice.Gaussian(settings.ScaleNoisePerRootM * rootM);
            var chord = PlanPoint.Along(particle.HeadingRad, step.LengthM * particle.Scale);
            var target = dice.Near(particle.At + chord, positionSigmaM);
            if (area?.CanPass(particle.At, target) != false)
            {
                particle.At = target;
                passed += particle.Weight;
            }
            else if (settings.BrushSurvival > 0 && Brush(particle.At, target - particle.At, area) is { } beside)
            {
                particle.At = beside;
                particle.Weight *= settings.BrushSurvival;
                passed += particle.Weight;
            }
            else
            {
                particle.Weight *= settings.WallSurvival;
            }
        }

        return passed;
    }

    public void Weigh(Func<Particle, double> logLikelihood)
    {
        double[] scores = [.. _particles.Select(logLikelihood)];
        double best = scores.Max();
        for (int index = 0; index < scores.Length; index++)
        {
            Particles[index].Weight *= Math.Exp(scores[index] - best);
        }
    }

    /// <summary>Unlike weighing, this leaves little weight if no particle is in a likely place.</summary>
    public void Thin(Func<PlanPoint, double> chance)
    {
        foreach (ref var particle in Particles)
        {
            particle.Weight *= chance(particle.At);
        }
    }

    /// <summary>Makes the weights sum to one, and drops particles that no longer matter.</summary>
    public void Normalise()
    {
        double total = Sum((in particle) => particle.Weight);
        _particles.RemoveAll(particle => particle.Weight <= total * NegligibleWeight);
        foreach (ref var particle in Particles)
        {
            particle.Weight /= total;
        }
    }

    /// <summary>1 when all particles face the same way, 0 when they face every way.</summary>
    public double HeadingAgreement() => _particles
        .Aggregate(default(PlanPoint), (sum, particle) => sum + PlanPoint.Along(particle.HeadingRad, particle.Weight))
        .LengthM;

    /// <summary>The root-mean-square distance from a point, along each axis.</summary>
    public double SpreadM(PlanPoint centre) =>
        Math.Sqrt(Sum((in particle) => particle.Weight * (particle.At - centre).SquaredLengthM2) / 2);

    public void Resample(int count) => _particles = Draw(count);

    /// <summary>Where a blocked move ends if it glances off the wall, or null if the wall is met squarely.</summary>
    private static PlanPoint? Brush(PlanPoint from, PlanPoint move, WalkableArea area)
    {
        foreach (double angleRad in (ReadOnlySpan<double>)[BrushRad, -BrushRad])
        {
            var target = from + move.Turned(angleRad) * Math.Cos(angleRad);
            if (area.CanPass(from, target))
            {
                return target;
            }
        }

        return null;
    }

    private double AnyScale() => Math.Exp(dice.Gaussian(settings.ScaleSigma));

    private double Sum(Measure measure)
    {
        double sum = 0;
        foreach (ref readonly var particle in Particles)
        {
            sum += measure(particle);
        }

        return sum;
    }

    /// <summary>Systematic resampling of normalised weights.</summary>
    private List<Particle> Draw(int count)
    {
        List<Particle> drawn = new(count);
        double due = dice.Uniform(0, 1);
        foreach (var particle in _particles)
        {
            for (due += particle.Weight * count; due >= 1; due--)
            {
                drawn.Add(particle with { Weight = 1.0 / count });
            }
        }

        return drawn;
    }
}
