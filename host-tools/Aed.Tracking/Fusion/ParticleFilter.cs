using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>Lin's particle filter: walls, ports and fixes thin out guesses until one cluster is left.</summary>
internal sealed class ParticleFilter : IFusion
{
    private const double ConvergedShare = 0.8;
    private const double ConvergedSigmaM = 4;
    private const double LostSigmaM = 15;
    private const double LeastSigmaM = 0.5;

    /// <summary>Fixes in one place err alike, which the cloud's spread does not show.</summary>
    private const double SharedFixErrorM = 2.7;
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
    private const int FirstFixClusters = 6;
    private const double DistantFixSigmas = 3;

    /// <summary>Of new particles at a port: little beside a cloud that is already there.</summary>
    private const double PortWeight = 0.05;
    private const int RecentSteps = 20;

    private readonly ParticleSettings _settings;
    private readonly Dice _dice;
    private readonly ParticleCloud _cloud;
    private readonly Queue<Step> _recentSteps = new();
    private FloorLayout _layout;
    private double? _compassRad;
    private double? _givenHeadingRad;
    private bool _hasHeading;
    private bool _isSearching = true;
    private bool _hasWalked;
    private int _steps;
    private int _revivals;
    private double _leastSigmaM = LeastSigmaM;
    private double _sinceRevivalM;

    /// <param name="startHeadingRad">Where the user gave one.</param>
    public ParticleFilter(ParticleSettings settings, FloorLayout layout, double? startHeadingRad = null)
    {
        _settings = settings;
        _dice = new Dice(settings.Seed);
        _cloud = new ParticleCloud(settings, _dice);
        _layout = layout;
        _givenHeadingRad = startHeadingRad;
    }

    public PositionEstimate? Position { get; private set; }

    /// <summary>Puts off the search of the whole plan, where a fix is likely to come first.</summary>
    public int StepsBeforeSearch { get; init; }

    public int ParticleCount => _cloud.Count;

    public void Move(Step step, bool isBetweenFloors)
    {
        Remember(step);
        if (_cloud.Count == 0 && _steps++ >= StepsBeforeSearch)
        {
            SearchFloor();
        }

        if (_cloud.Count == 0)
        {
            _compassRad = step.CompassRad;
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
            var walkers = LikelyWalkers();
            _cloud.Clear();
            SowAround(fix.At, fix.SigmaM, CountForHeading(_settings.ParticlesPerCluster), 1, walkers);
        }
        else
        {
            SowWhereUncovered(fix);
            var since = _recentSteps.Where(step => step.TimeS > fix.TimeS - fix.AgeS).ToList();
            double? facingRad = since.Count > 0 ? since[0].CompassRad : _compassRad;
            double aheadM = fix.LeadM - since.Sum(step => step.LengthM);
            _cloud.Weigh(particle => fix.LogAt(particle.At + PlanPoint.Along(particle.HeadingRad, aheadM), facingRad));
        }

        _isSearching = false;
        _leastSigmaM = fix.Source == FixSource.Exact ? LeastSigmaM : SharedFixErrorM;
        Conclude(hasFix: true);
    }

    public void Arrive(Arrival arrival)
    {
        var walkers = LikelyWalkers();
        var main = Position is { } known ? arrival.Ports.MinBy(port => port.At.DistanceM(known.At)) : null;
        _layout = arrival.Layout;
        _cloud.Thin(at => _layout.Area?.Contains(at) == false
            ? 0
            : arrival.Ports.Select(port => port.ChanceOf(at)).DefaultIfEmpty(1).Max());
        foreach (var port in arrival.Ports)
        {
            bool isLikely = main is null || port == main;
            int count = isLikely
                ? CountForHeading(_settings.ParticlesPerCluster)
                : _settings.ParticlesPerCluster / DoubtParticlesDivisor;
            double weight = isLikely ? PortWeight : PortWeight * DoubtWeight;
            _cloud.Sow(count, weight, () => _dice.Near(port.At, port.ArrivalSigmaM), walkers, _layout.Area);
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
        var walkers = LikelyWalkers();
        double sigmaM = double.Hypot(known.SigmaM, distanceM);
        _cloud.Clear();
        _hasHeading = false;
        SowAround(known.At, sigmaM, CountForHeading(_settings.ParticlesPerCluster), 1, walkers);
        SowAround(known.At, sigmaM, CountForHeading(_settings.ParticlesPerCluster), 1, _cloud.Strangers(null));
        Conclude();
    }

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
            particle.HeadingRad = compassRad - step.TurnRad + _dice.Gaussian(_settings.CompassSigmaRad);
        }
    }

    private Func<Particle> LikelyWalkers()
    {
        if (_hasHeading && _cloud.Count > 0)
        {
            return _cloud.Relatives(_settings.CompassSigmaRad / 2);
        }

        _hasHeading = (_givenHeadingRad ?? _compassRad) is not null;
        return _cloud.Strangers(_givenHeadingRad ?? _compassRad);
    }

    /// <summary>An unknown heading is one more dimension to fill.</summary>
    private int CountForHeading(int count) =>
        _hasHeading ? count : Math.Max(count, _settings.MostParticles / DoubtParticlesDivisor);

    private void SowAround(PlanPoint centre, double sigmaM, int count, double weight, Func<Particle> walkers)
    {
        int before = _cloud.Count;
        _cloud.Sow(count, weight, () => _dice.Near(centre, sigmaM), walkers, _layout.Area);
        if (_cloud.Count == before)
        {
            // The evidence puts the walker where the plan has no room for them; the plan may be out of date.
            _cloud.Sow(count, weight, () => _dice.Near(centre, sigmaM), walkers, null);
        }
    }

    private void SowWhereUncovered(Fix fix)
    {
        if (_isSearching || _cloud.Count == 0)
        {
            Forget();
            SowAround(fix.At, FixSpreadSigmas * fix.SigmaM, FirstFixClusters * _settings.ParticlesPerCluster, 1, LikelyWalkers());
        }
        else if (Position is not { } known || known.At.DistanceM(fix.At) > DistantFixSigmas * fix.SigmaM)
        {
            SowAround(fix.At, fix.SigmaM, _settings.ParticlesPerCluster / DoubtParticlesDivisor, DoubtWeight, LikelyWalkers());
        }
    }

    private void SearchFloor()
    {
        if (_layout.Area is not { } area)
        {
            return;
        }

        var walkers = LikelyWalkers();
        var box = area.Bounds;
        int count = (int)Math.Clamp(area.AreaM2 * SearchParticlesPerM2, _settings.ParticlesPerCluster, _settings.MostParticles);
        PlanPoint Anywhere() => new(_dice.Uniform(box.MinX, box.MaxX), _dice.Uniform(box.MinY, box.MaxY));
        _cloud.Sow(count, 1, Anywhere, walkers, area);
        Port[] entrances = _hasWalked ? [] : [.. _layout.Ports.Where(port => port.IsEntrance)];
        foreach (var door in entrances)
        {
            double share = EntranceShare / entrances.Length;
            _cloud.Sow((int)(count * share / 2), share, () => _dice.Near(door.At, door.RadiusM), walkers, area);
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
        var walkers = _cloud.Relatives(RevivalHeadingSigmaRad * _revivals);
        _cloud.Clear();
        int count = Math.Max(_settings.ParticlesPerCluster, _settings.MostParticles / DoubtParticlesDivisor);
        SowAround(last.At, last.SigmaM + RevivalSigmaM * _revivals, count, 1, walkers);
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
        var centre = MeanShift.CentreOf(clusters);
        double spreadM = _cloud.SpreadM(centre);
        bool hasConverged = clusters[0].Weight > ConvergedShare && spreadM < ConvergedSigmaM;
        bool isKnown = hasConverged || ((hasFix || Position is not null) && spreadM < LostSigmaM);
        Position = isKnown ? new PositionEstimate(centre, double.Hypot(spreadM, _leastSigmaM)) : null;
        _hasHeading |= hasConverged && _cloud.HeadingAgreement() > ConvergedShare;
        _isSearching &= !hasConverged;

        int wanted = Math.Min(CountForHeading(clusters.Count * _settings.ParticlesPerCluster), _settings.MostParticles);
        if (_cloud.EffectiveCount < Math.Min(_cloud.Count, wanted) / 2.0 || (isKnown && _cloud.Count > 2 * wanted))
        {
            _cloud.Resample(wanted);
        }
    }
}
