using Aed.Tracking.Motion;

namespace Aed.Tracking.Fusion;

/// <summary>Lin's particle filter: walls, ports and fixes thin out guesses until one cluster is left.</summary>
internal sealed class ParticleFilter : IFusion
{
    private const double ConvergedShare = 0.8;
    private const double ConvergedSigmaM = 4;
    private const double LostSigmaM = 15;
    private const double LeastSigmaM = 0.5;
    private const double FaintShare = 0.01;

    /// <summary>The fewest while the position is unknown. With fewer, the true path may die out by chance at a door.</summary>
    private const int SearchParticles = 6000;

    /// <summary>Fixes in one place err alike, which the cloud's spread does not show.</summary>
    private const double SharedFixErrorM = 2.7;

    private const double RevivalSigmaM = 1.5;
    private const double RevivalHeadingSigmaRad = 0.2;
    private const int RevivalParticles = 2000;

    /// <summary>A cloud that dies this often, without a clear run in between, is in the wrong place.</summary>
    private const int MostRevivals = 2;

    /// <summary>The weight of a guess that the cloud is wrong: at a distant fix, or at another port.</summary>
    private const double DoubtWeight = 0.01;
    private const int DoubtParticlesDivisor = 10;
    private const double FirstFixSigmas = 3;
    private const int FirstFixClusters = 6;
    private const double DistantFixSigmas = 3;

    /// <summary>Of new particles at a port: little beside a cloud that is already there.</summary>
    private const double PortWeight = 0.05;

    /// <summary>How well a step on stairs fits where none are marked. Not nought, as plans and height methods both err.</summary>
    private const double UnmarkedStairsChance = 0.5;

    private readonly ParticleSettings _settings;
    private readonly Dice _dice;
    private readonly ParticleCloud _cloud;
    private readonly ParticleSower _sower;
    private readonly RecentSteps _recentSteps = new();
    private readonly FixNovelty _novelty = new();
    private WallWatch _walls = new();
    private FloorLayout _layout;
    private bool _isSearching = true;
    private bool _hasWalked;
    private int _stepsUnplaced;
    private double _leastSigmaM = LeastSigmaM;

    /// <param name="startHeadingRad">Where the user gave one.</param>
    public ParticleFilter(ParticleSettings settings, FloorLayout layout, double? startHeadingRad = null)
    {
        _settings = settings;
        _dice = new Dice(settings.Seed);
        _cloud = new ParticleCloud(settings, _dice);
        _sower = new ParticleSower(settings, _cloud, _dice, startHeadingRad);
        _layout = layout;
    }

    public PositionEstimate? Position { get; private set; }

    /// <summary>Puts off the search of the whole plan, where a fix is likely to come first.</summary>
    public int StepsBeforeSearch { get; init; }

    public int ParticleCount => _cloud.Count;

    private int ClusterParticles => _sower.Enough(_settings.ParticlesPerCluster);

    private int DoubtParticles => _settings.ParticlesPerCluster / DoubtParticlesDivisor;

    public void Move(Step step, Footing footing = default)
    {
        _recentSteps.Add(step);
        _novelty.Add(step);
        if (_cloud.Count == 0 && _stepsUnplaced++ >= StepsBeforeSearch && _layout.Area is { } area)
        {
            _sower.SowEverywhere(area, _hasWalked ? [] : [.. _layout.Entrances]);
        }

        _sower.Follow(step);
        if (_cloud.Count == 0)
        {
            return;
        }

        _hasWalked = true;
        double passedShare = _cloud.Move(step, footing.IsBetweenFloors ? null : _layout.Area);
        if (_walls.Add(step.LengthM, passedShare))
        {
            Revive();
        }
        else
        {
            WeighGround(step, footing);
        }

        Conclude();
    }

    public void Observe(Fix fix)
    {
        if (fix.Source == FixSource.Exact)
        {
            var walkers = _sower.LikelyWalkers();
            _cloud.Clear();
            _sower.SowAround(new(fix.At, fix.SigmaM), ClusterParticles, 1, walkers, _layout.Area);
        }
        else
        {
            SowWhereUncovered(fix);
            var (offset, turnedRad) = _recentSteps.Retrace(fix);
            double? facingRad = _recentSteps.CompassRad - turnedRad;
            double novelty = _novelty.Add(fix);
            _cloud.Weigh(particle => novelty * fix.LogAt(particle.At + offset.Turned(particle.HeadingRad), facingRad));
        }

        _isSearching = false;
        _leastSigmaM = fix.Source == FixSource.Exact ? LeastSigmaM : SharedFixErrorM;
        Conclude(hasFix: true);
    }

    public void Arrive(Arrival arrival)
    {
        var walkers = _sower.LikelyWalkers();
        var nearest = Position is { } known ? arrival.Ports.MinBy(port => port.At.DistanceM(known.At)) : null;
        _layout = arrival.Layout;
        _novelty.Clear();
        _cloud.Thin(at => _layout.Area?.Contains(at) == false ? 0 : 1);
        ThinAwayFrom(arrival.Ports, leastChance: 0);
        foreach (var port in arrival.Ports)
        {
            var (count, weight) = nearest is null || port == nearest ? (ClusterParticles, 1) : (DoubtParticles, DoubtWeight);
            _cloud.Sow(count, weight * PortWeight, () => _dice.Near(port.At, port.ArrivalSigmaM), walkers, _layout.Area);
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
        var walkers = _sower.LikelyWalkers();
        var widened = known with { SigmaM = double.Hypot(known.SigmaM, distanceM) };
        _cloud.Clear();
        _sower.ForgetHeading();
        _sower.SowAround(widened, ClusterParticles, 1, walkers, _layout.Area);
        _sower.SowAround(widened, ClusterParticles, 1, _cloud.Strangers(null), _layout.Area);
        Conclude();
    }

    /// <summary>Stairs underfoot place the walker before they arrive anywhere; on the level, the magnetic field does.</summary>
    private void WeighGround(Step step, Footing footing)
    {
        if (footing.Way is { } way)
        {
            ThinAwayFrom([.. _layout.Ports.Where(port => port.Kind == way)], UnmarkedStairsChance);
        }
        else if (!footing.IsBetweenFloors && _layout.Magnetism is { } magnetism && step.FieldUt is { } fieldUt)
        {
            MagneticMatching.Weigh(_cloud.Particles, fieldUt, step.LengthM, magnetism);
        }
    }

    private void ThinAwayFrom(IReadOnlyList<Port> ports, double leastChance)
    {
        if (ports.Count > 0)
        {
            _cloud.Thin(at => Math.Max(leastChance, ports.Max(port => port.ChanceOf(at))));
        }
    }

    private void SowWhereUncovered(Fix fix)
    {
        if (_isSearching || _cloud.Count == 0)
        {
            Forget();
            int count = Math.Min(FirstFixClusters * _settings.ParticlesPerCluster, _settings.MostParticles);
            _sower.SowAround(new(fix.At, FirstFixSigmas * fix.SigmaM), count, 1, _sower.LikelyWalkers(), _layout.Area);
        }
        else if (Position is not { } known || known.At.DistanceM(fix.At) > DistantFixSigmas * fix.SigmaM)
        {
            _sower.SowAround(new(fix.At, fix.SigmaM), DoubtParticles, DoubtWeight, _sower.LikelyWalkers(), _layout.Area);
        }
    }

    private void Revive()
    {
        int deaths = _walls.DeathsInARow;
        if (Position is not { } last || deaths > MostRevivals)
        {
            Forget();
            return;
        }

        _cloud.Normalise();
        var walkers = _cloud.Relatives(RevivalHeadingSigmaRad * deaths);
        var widened = last with { SigmaM = last.SigmaM + RevivalSigmaM * deaths };
        _cloud.Clear();
        _sower.SowAround(widened, Math.Max(_settings.ParticlesPerCluster, RevivalParticles), 1, walkers, _layout.Area);
    }

    private void Forget()
    {
        _cloud.Clear();
        _sower.ForgetHeading();
        _novelty.Clear();
        Position = null;
        _isSearching = true;
        _walls = new WallWatch();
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
        bool isStillHeld = (hasFix || Position is not null) && spreadM < LostSigmaM;
        Position = hasConverged || isStillHeld ? new PositionEstimate(centre, double.Hypot(spreadM, _leastSigmaM)) : null;
        if (hasConverged)
        {
            _sower.LearnHeading();
            _isSearching = false;
        }

        ResampleIfDue(clusters);
    }

    /// <summary>Lin's adaptive count: so many for each cluster. Once the position is known, the faintest earn none.</summary>
    private int WantedParticles(List<WeightedMean> clusters)
    {
        if (Position is null)
        {
            return Math.Max(clusters.Count * _settings.ParticlesPerCluster, SearchParticles);
        }

        int weighty = Math.Max(1, clusters.Count(cluster => cluster.Weight > FaintShare));
        return _sower.Enough(weighty * _settings.ParticlesPerCluster);
    }

    private void ResampleIfDue(List<WeightedMean> clusters)
    {
        int wanted = Math.Min(WantedParticles(clusters), _settings.MostParticles);
        bool isDegenerate = _cloud.EffectiveCount < wanted / 2.0;
        bool isWasteful = Position is not null && _cloud.Count > 2 * wanted;
        if (isDegenerate || isWasteful)
        {
            _cloud.Resample(wanted);
        }
    }
}
