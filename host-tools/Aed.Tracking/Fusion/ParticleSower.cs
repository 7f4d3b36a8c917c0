using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>Adds particles to a cloud, facing the way that is known: by the cloud itself, the user, or a compass.</summary>
/// <param name="startHeadingRad">Where the user gave one.</param>
internal sealed class ParticleSower(ParticleSettings settings, ParticleCloud cloud, Dice dice, double? startHeadingRad)
{
    private const double SearchParticlesPerM2 = 10;
    private const double EntranceShare = 0.5;
    private const double AgreedHeading = 0.8;

    /// <summary>An unknown heading is one more dimension to fill.</summary>
    private const int ParticlesForAnyHeading = 2000;

    private double? _headingRad = startHeadingRad;
    private bool _cloudHasHeading;

    /// <summary>As many as were asked for, or more while the heading is unknown.</summary>
    public int Enough(int count) => _cloudHasHeading ? count : Math.Max(count, ParticlesForAnyHeading);

    /// <summary>Call it before the cloud takes the step. The first compass reading turns particles that faced anywhere.</summary>
    public void Follow(Step step)
    {
        _headingRad = step.CompassRad;
        if (_cloudHasHeading || cloud.Count == 0 || step.CompassRad is not { } compassRad)
        {
            return;
        }

        _cloudHasHeading = true;
        foreach (ref var particle in cloud.Particles)
        {
            particle.HeadingRad = compassRad - step.TurnRad + dice.Gaussian(settings.CompassSigmaRad);
        }
    }

    /// <summary>Takes the heading as known if walls have left only particles that face one way.</summary>
    public void LearnHeading() => _cloudHasHeading = _cloudHasHeading || cloud.HeadingAgreement() > AgreedHeading;

    public void ForgetHeading() => _cloudHasHeading = false;

    /// <summary>Draws headings and step errors for new particles. It stays valid after the cloud is cleared.</summary>
    public Func<Particle> LikelyWalkers()
    {
        if (_cloudHasHeading && cloud.Count > 0)
        {
            return cloud.Relatives(settings.CompassSigmaRad / 2);
        }

        _cloudHasHeading = _headingRad is not null;
        return cloud.Strangers(_headingRad);
    }

    public void SowAround(PositionEstimate place, int count, double weight, Func<Particle> walkers, WalkableArea? area)
    {
        int before = cloud.Count;
        cloud.Sow(count, weight, () => dice.Near(place.At, place.SigmaM), walkers, area);
        if (cloud.Count == before)
        {
            // The evidence puts the walker where the plan has no room for them; the plan may be out of date.
            cloud.Sow(count, weight, () => dice.Near(place.At, place.SigmaM), walkers, null);
        }
    }

    /// <summary>Covers a whole floor, with extra weight at the given doors.</summary>
    public void SowEverywhere(WalkableArea area, IReadOnlyList<Port> doors)
    {
        var walkers = LikelyWalkers();
        var box = area.Bounds;
        int count = (int)Math.Clamp(area.AreaM2 * SearchParticlesPerM2, settings.ParticlesPerCluster, settings.MostParticles);
        PlanPoint Anywhere() => new(dice.Uniform(box.MinX, box.MaxX), dice.Uniform(box.MinY, box.MaxY));
        cloud.Sow(count, 1, Anywhere, walkers, area);
        foreach (var door in doors)
        {
            double share = EntranceShare / doors.Count;
            cloud.Sow((int)(count * share / 2), share, () => dice.Near(door.At, door.RadiusM), walkers, area);
        }

        cloud.Normalise();
    }
}
