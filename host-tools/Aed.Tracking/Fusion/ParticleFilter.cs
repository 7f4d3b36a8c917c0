using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>Lin's particle filter: walls, ports and fixes thin out guesses until one cluster is left.</summary>
/// <param name="startHeadingRad">Where the user gave one.</param>
internal sealed class ParticleFilter(ParticleSettings settings, FloorLayout layout, double? startHeadingRad = null) : IFusion
{
    private const double ConvergedShare = 0.8;
    private const double DominantShare = 0.7;
    private const double TinyShare = 0.05;
    private const double ConvergedSigmaM = 4;
    private const double LostSigmaM = 15;
    private const double LeastSigmaM = 0.5;
    private const double SearchParticlesPerM2 = 10;
    private const double EntranceShare = 0.5;

    /// <summary>When less weight than this gets past the walls, the cloud has died.</summary>
    private const double DeadShare = 0.01;
    private const double RevivalSigmaM = 1.5;
    private const double RevivalHeadingSigmaRad = 0.2;

    /// <summary>A cloud that dies this often, without a clear run in between, is in the wrong place.</summary>
    private const int MostRevivals = 2;
    private const double ClearRunM = 15;

    /// <summary>The weight of a guess that the cloud is wrong: at a distant fix, or at another port.</summary>
    private const double DoubtWeight = 0.01;
    private const int DoubtParticlesDivisor = 10;
    private const double FixSpreadSigmas = 2;
    private const double DistantFixSigmas = 3;

    /// <summary>A floor change is noticed a few steps after the port.</summary>
    private const double PortSlackM = 2;
    private const double PortWeight = 0.05;
    private const int RecentSteps = 20;

    private readonly ParticleCloud _cloud = new(settings);
    private readonly Queue<Step> _recentSteps = new();
    private FloorLayout _layout = layout;
    private double? _compassRad;
    private double? _givenHeadingRad = startHeadingRad;
    private bool _hasHeading;
    private bool _isSearching = true;
    private bool _hasWalked;
    private int _revivals;
    private double _sinceRevivalM;

    public PositionEstimate? Position { get; private set; }

    public int ParticleCount => _cloud.Count;

    public void Move(Step step, bool isBetweenFloors)
    {
        Remember(step);
        if (_cloud.Count == 0)
        {
            SearchFloor();
        }

        if (_cloud.Count == 0)
        {
            return;
        }

        AdoptFirstCompassReading(step);
        _sinceRevivalM += step.LengthM;
        double passed = _cloud.Move(step, isBetweenFloors ? null : _layout.Area);
        _compassRad = step.CompassRad;
        _hasWalked = true;
        if (passed < DeadShare)
        {
            Revive();
        }

        Conclude();
    }

    public void Observe(Fix fix)
    {
        if (fix.Source == FixSource.Exact)
        {
            var headings = LikelyHeadings();
            _cloud.Clear();
            SowAround(fix.At, fix.SigmaM, CountForHeading(settings.ParticlesPerCluster), 1, headings);
        }
        else
        {
            SowWhereUncovered(fix);
            double sinceM = _recentSteps.Where(step => step.TimeS > fix.TimeS - fix.AgeS).Sum(step => step.LengthM);
            var logLikelihood = fix.LogLikelihood ?? (place => HeavyTailed(place, fix));
            _cloud.Weigh(particle => logLikelihood(particle.At - PlanPoint.Along(particle.HeadingRad, sinceM)));
        }

        _isSearching = false;
        Conclude(hasFix: true);
    }

    public void Arrive(Arrival arrival)
    {
        var headings = LikelyHeadings();
        var main = Position is { } known ? arrival.Ports.MinBy(port => port.At.DistanceM(known.At)) : null;
        _layout = arrival.Layout;
        _cloud.KeepOnly(at => _layout.Area?.Contains(at) != false
            && (arrival.Ports.Count == 0 || arrival.Ports.Any(port => port.At.DistanceM(at) < port.RadiusM + PortSlackM)));
        foreach (var port in arrival.Ports)
        {
            bool isLikely = main is null || port == main;
            int count = isLikely ? CountForHeading(settings.ParticlesPerCluster) : settings.ParticlesPerCluster / DoubtParticlesDivisor;
            double sigmaM = (port.RadiusM + PortSlackM) / 2;
            _cloud.Sow(count, isLikely ? PortWeight : PortWeight * DoubtWeight, () => _cloud.Near(port.At, sigmaM), headings, _layout.Area);
        }

        Conclude();
    }

    /// <summary>Widens the cloud by a distance that was walked unheard, in any direction.</summary>
    public void Blur(double distanceM)
    {
        if (Position is not { } known || distanceM > LostSigmaM)
        {
            Forget();
            return;
        }

        // The turns were lost too, so some of the new particles face anywhere.
        var headings = LikelyHeadings();
        double sigmaM = double.Hypot(known.SigmaM, distanceM);
        _cloud.Clear();
        _hasHeading = false;
        SowAround(known.At, sigmaM, CountForHeading(settings.ParticlesPerCluster), 1, headings);
        SowAround(known.At, sigmaM, CountForHeading(settings.ParticlesPerCluster), 1, AnyHeading);
        Conclude();
    }

    /// <summary>Student's t, because a satellite fix beside a building is often far worse than it claims.</summary>
    private static double HeavyTailed(PlanPoint place, Fix fix) =>
        -Math.Log(1 + (place - fix.At).SquaredLengthM2 / (2 * fix.SigmaM * fix.SigmaM));

    private void Remember(Step step)
    {
        _recentSteps.Enqueue(step);
        if (_recentSteps.Count > RecentSteps)
        {
            _recentSteps.Dequeue();
        }
    }

    private void AdoptFirstCompassReading(Step step)
    {
        _givenHeadingRad = null;
        if (_hasHeading || step.CompassRad is not { } compassRad)
        {
            return;
        }

        _hasHeading = true;
        foreach (ref var particle in _cloud.Particles)
        {
            particle.HeadingRad = compassRad - step.TurnRad + _cloud.Gaussian(settings.CompassSigmaRad);
        }
    }

    private double AnyHeading() => _cloud.Uniform(-Math.PI, Math.PI);

    private Func<double> LikelyHeadings()
    {
        if (_hasHeading && _cloud.Count > 0)
        {
            return _cloud.HeadingsLikeThese(settings.CompassSigmaRad / 2);
        }

        double? headingRad = _givenHeadingRad ?? _compassRad;
        _hasHeading = headingRad is not null;
        return headingRad is null ? AnyHeading : () => headingRad.Value + _cloud.Gaussian(settings.CompassSigmaRad);
    }

    /// <summary>An unknown heading is one more dimension to fill.</summary>
    private int CountForHeading(int count) => _hasHeading ? count : Math.Max(count, settings.MostParticles / DoubtParticlesDivisor);

    private void SowAround(PlanPoint centre, double sigmaM, int count, double weight, Func<double> headings)
    {
        int before = _cloud.Count;
        _cloud.Sow(count, weight, () => _cloud.Near(centre, sigmaM), headings, _layout.Area);
        if (_cloud.Count == before)
        {
            // The evidence puts the walker where the plan has no room for them; the plan may be out of date.
            _cloud.Sow(count, weight, () => _cloud.Near(centre, sigmaM), headings, null);
        }
    }

    private void SowWhereUncovered(Fix fix)
    {
        if (_isSearching || _cloud.Count == 0)
        {
            Forget();
            SowAround(fix.At, FixSpreadSigmas * fix.SigmaM, settings.MostParticles / 2, 1, LikelyHeadings());
        }
        else if (Position is not { } known || known.At.DistanceM(fix.At) > DistantFixSigmas * fix.SigmaM)
        {
            SowAround(fix.At, fix.SigmaM, settings.ParticlesPerCluster / DoubtParticlesDivisor, DoubtWeight, LikelyHeadings());
        }
    }

    private void SearchFloor()
    {
        if (_layout.Area is not { } area)
        {
            return;
        }

        var headings = LikelyHeadings();
        var box = area.Bounds;
        int count = (int)Math.Clamp(area.AreaM2 * SearchParticlesPerM2, settings.ParticlesPerCluster, settings.MostParticles);
        _cloud.Sow(count, 1, () => new PlanPoint(_cloud.Uniform(box.MinX, box.MaxX), _cloud.Uniform(box.MinY, box.MaxY)), headings, area);
        Port[] entrances = _hasWalked ? [] : [.. _layout.Ports.Where(port => port.IsEntrance)];
        foreach (var door in entrances)
        {
            double share = EntranceShare / entrances.Length;
            _cloud.Sow((int)(count * share / 2), share, () => _cloud.Near(door.At, door.RadiusM), headings, area);
        }

        _cloud.Normalise();
    }

    private void Revive()
    {
        _revivals = _sinceRevivalM > ClearRunM ? 1 : _revivals + 1;
        _sinceRevivalM = 0;
        if (Position is not { } last || _revivals > MostRevivals)
        {
            Forget();
            return;
        }

        _cloud.Normalise();
        var headings = _cloud.HeadingsLikeThese(RevivalHeadingSigmaRad * _revivals);
        _cloud.Clear();
        int count = Math.Max(settings.ParticlesPerCluster, settings.MostParticles / DoubtParticlesDivisor);
        SowAround(last.At, last.SigmaM + RevivalSigmaM * _revivals, count, 1, headings);
    }

    private void Forget()
    {
        _cloud.Clear();
        Position = null;
        _isSearching = true;
        _hasHeading = false;
        _revivals = 0;
    }

    private void Conclude(bool hasFix = false)
    {
        _cloud.Normalise();
        if (_cloud.Count == 0)
        {
            Forget();
            return;
        }

        var clusters = MeanShift.Cluster(_cloud.Particles);
        var estimate = Summarise(clusters);
        bool hasConverged = clusters[0].Weight > ConvergedShare && estimate.SigmaM < ConvergedSigmaM;
        bool isKnown = hasConverged || ((hasFix || Position is not null) && estimate.SigmaM < LostSigmaM);
        Position = isKnown ? estimate : null;
        _hasHeading |= hasConverged && HeadingAgreement() > ConvergedShare;
        _isSearching &= !hasConverged;

        int wanted = Math.Min(CountForHeading(clusters.Count * settings.ParticlesPerCluster), settings.MostParticles);
        if (_cloud.EffectiveCount < Math.Min(_cloud.Count, wanted) / 2.0 || (isKnown && _cloud.Count > 2 * wanted))
        {
            _cloud.Resample(wanted);
        }
    }

    /// <summary>1 when all particles face the same way, 0 when they face every way.</summary>
    private double HeadingAgreement()
    {
        PlanPoint sum = default;
        foreach (ref readonly var particle in _cloud.Particles)
        {
            sum += PlanPoint.Along(particle.HeadingRad, particle.Weight);
        }

        return Math.Sqrt(sum.SquaredLengthM2);
    }

    private PositionEstimate Summarise(List<WeightedMean> clusters)
    {
        var chosen = clusters[0];
        foreach (var cluster in clusters.Skip(1).Where(cluster => clusters[0].Weight < DominantShare && cluster.Weight > TinyShare))
        {
            chosen.Add(cluster.Centre, cluster.Weight);
        }

        double varianceM2 = 0;
        foreach (ref readonly var particle in _cloud.Particles)
        {
            varianceM2 += particle.Weight * (particle.At - chosen.Centre).SquaredLengthM2 / 2;
        }

        return new PositionEstimate(chosen.Centre, Math.Sqrt(varianceM2 + LeastSigmaM * LeastSigmaM));
    }
}
