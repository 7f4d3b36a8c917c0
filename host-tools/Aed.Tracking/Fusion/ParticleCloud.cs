using System.Runtime.InteropServices;
using Aed.Tracking.Motion;
using MathNet.Numerics.Distributions;

namespace Aed.Tracking.Fusion;

/// <summary>The particles, and the operations on all of them. <see cref="ParticleFilter"/> decides when to do which.</summary>
internal sealed class ParticleCloud(ParticleSettings settings)
{
    private const double NegligibleWeight = 1e-9;
    private const int TriesPerParticle = 10;

    private readonly Random _random = new(settings.Seed);
    private List<Particle> _particles = [];

    public int Count => _particles.Count;

    public Span<Particle> Particles => CollectionsMarshal.AsSpan(_particles);

    /// <summary>How many equally weighted particles these are worth.</summary>
    public double EffectiveCount => 1 / _particles.Sum(particle => particle.Weight * particle.Weight);

    public double Gaussian(double sigma) => Normal.Sample(_random, 0, sigma);

    public double Uniform(double low, double high) => double.Lerp(low, high, _random.NextDouble());

    public PlanPoint Near(PlanPoint centre, double sigmaM) => centre + new PlanPoint(Gaussian(sigmaM), Gaussian(sigmaM));

    public void Clear() => _particles = [];

    /// <summary>Adds up to <paramref name="count"/> particles that share <paramref name="weight"/>, on walkable ground only.</summary>
    public void Sow(int count, double weight, Func<PlanPoint> place, Func<double> headingRad, WalkableArea? area)
    {
        int first = Count;
        for (int tries = 0; tries < count * TriesPerParticle && Count < first + count; tries++)
        {
            var at = place();
            if (area?.Contains(at) != false)
            {
                _particles.Add(new Particle { At = at, HeadingRad = headingRad(), Scale = Math.Exp(Gaussian(settings.ScaleSigma)) });
            }
        }

        foreach (ref var particle in Particles[first..])
        {
            particle.Weight = weight / (Count - first);
        }
    }

    /// <summary>Draws headings like those of today's particles, even after they are gone.</summary>
    public Func<double> HeadingsLikeThese(double sigmaRad)
    {
        double[] headingsRad = [.. Draw(settings.ParticlesPerCluster).Select(particle => particle.HeadingRad)];
        return () => headingsRad[_random.Next(headingsRad.Length)] + Gaussian(sigmaRad);
    }

    /// <summary>Returns the share of the weight that no wall stopped.</summary>
    public double Move(Step step, WalkableArea? area)
    {
        double rootM = Math.Sqrt(step.LengthM);
        double compassPull = step.CompassRad is null ? 0 : 1 - Math.Exp(-step.LengthM / settings.CompassMemoryM);
        double wanderRad = Math.Max(settings.HeadingNoiseRadPerRootM * rootM, settings.CompassSigmaRad * Math.Sqrt(2 * compassPull));
        double headingSigmaRad = double.Hypot(wanderRad, settings.TurnNoise * step.TurnRad);
        double passed = 0;
        foreach (ref var particle in Particles)
        {
            particle.HeadingRad += step.TurnRad + Gaussian(headingSigmaRad);
            particle.HeadingRad += compassPull * Angle.Wrap(step.CompassRad.GetValueOrDefault() - particle.HeadingRad);
            particle.Scale += Gaussian(settings.ScaleNoisePerRootM * rootM);

            // The walker turned during the step, so its chord lies between the old heading and the new.
            var chord = PlanPoint.Along(particle.HeadingRad - step.TurnRad / 2, step.LengthM * particle.Scale);
            var target = Near(particle.At + chord, settings.PositionNoiseRootM * rootM);
            if (area?.CanPass(particle.At, target) != false)
            {
                particle.At = target;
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

    /// <summary>Returns the weight that is left.</summary>
    public double KeepOnly(Func<PlanPoint, bool> isPossible)
    {
        _particles.RemoveAll(particle => !isPossible(particle.At));
        return _particles.Sum(particle => particle.Weight);
    }

    /// <summary>Makes the weights sum to one, and drops particles that no longer matter.</summary>
    public void Normalise()
    {
        double total = _particles.Sum(particle => particle.Weight);
        _particles.RemoveAll(particle => particle.Weight <= total * NegligibleWeight);
        foreach (ref var particle in Particles)
        {
            particle.Weight /= total;
        }
    }

    public void Resample(int count) => _particles = Draw(count);

    /// <summary>Systematic resampling of normalised weights.</summary>
    private List<Particle> Draw(int count)
    {
        List<Particle> drawn = new(count);
        double due = _random.NextDouble();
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
