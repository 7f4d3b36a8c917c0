using Aed.Recordings;
using Aed.Simulation.Body;
using Aed.Simulation.Routes;
using Aed.Simulation.Sensors;

namespace Aed.Simulation;

/// <param name="Seed">Picks the wearer, the variation between strides, the sensors' errors and the weather.</param>
internal sealed record SimulationSettings(int Seed = 1, double RateHz = 74)
{
    /// <summary>Null draws a wearer from the seed.</summary>
    public Wearer? Wearer { get; init; }

    public SensorModel Sensors { get; init; } = SensorModel.Datasheet;

    public Surroundings Surroundings { get; init; } = Surroundings.Indoors;
}

/// <summary>
/// Plays a route once, a sample at a time. Readings are differences of the device's place and orientation across each
/// sample, so they are averages, as a sensor's own filter makes them, and integrate back to the truth at any rate.
/// </summary>
internal sealed class Simulator
{
    private static readonly Vector3 GravityMps2 = new(0, 0, (float)Shank.GravityMps2);

    private readonly double _rateHz;
    private readonly SensorModel _model;
    private readonly Walker _walker;
    private readonly Timeline _timeline;
    private readonly Shank _shank;
    private readonly ActiveFaults _faults;
    private readonly Imu _imu;
    private readonly Magnetometer _magnetometer;
    private readonly Barometer _barometer;

    private long _index;
    private Place _placeBefore;
    private Place _place;
    private Quaternion _orientation;
    private Quaternion _orientationHalfBefore;
    private Truth _truth;
    private double? _lastPressurePa;

    public Simulator(Route route, SimulationSettings settings)
    {
        int seed = settings.Seed;
        _rateHz = settings.RateHz;
        _model = settings.Sensors;
        var wearer = settings.Wearer ?? Wearer.FromSeed(seed);
        _shank = new Shank(wearer);
        _faults = new ActiveFaults(new SeededRandom(seed, RandomPurpose.Faults));
        _imu = new Imu(_model, _rateHz, new SeededRandom(seed, RandomPurpose.Imu));
        _magnetometer = new Magnetometer(_model, settings.Surroundings, new SeededRandom(seed, RandomPurpose.Magnetometer));
        _barometer = new Barometer(_model, settings.Surroundings, _rateHz, new SeededRandom(seed, RandomPurpose.Barometer));
        _walker = new Walker(wearer, new SeededRandom(seed, RandomPurpose.Gait), route.Start, Inject);
        _timeline = new Timeline(route.Play(_walker));

        // The route runs one sample ahead of the recording's clock, so that the first sample has one before it.
        MoveTo(0);
        _orientationHalfBefore = _shank.SensorOrientation(_timeline.AdvanceTo(0.5 / _rateHz));
        MoveTo(1 / _rateHz);
    }

    /// <summary>The route is over. Next carries on regardless, with the wearer resting as the route left them.</summary>
    public bool HasEnded => _timeline.HasEnded;

    /// <summary>The whole route, lazily.</summary>
    public static IEnumerable<SimulatedSample> Run(
        Route route, SimulationSettings settings, CancellationToken cancellation = default)
    {
        var simulator = new Simulator(route, settings);
        while (!simulator.HasEnded)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return simulator.Next();
        }
    }

    public static IEnumerable<SimulatedSample> Run(Route route, int seed) => Run(route, new SimulationSettings(seed));

    /// <summary>Starts a fault now, whatever the route says.</summary>
    public void Inject(Fault fault) => _faults.Start(fault, _index / _rateHz);

    public SimulatedSample Next()
    {
        double timeS = _index / _rateHz;
        var truthNow = _truth;
        var placeNow = _place;
        var worldToSensor = Quaternion.Conjugate(_orientation);
        var stepBeforeM = _place.From(_placeBefore);

        var orientationHalfAfter = _shank.SensorOrientation(_timeline.AdvanceTo((_index + 1.5) / _rateHz));
        var angularRateRadps = RotationVectorRad(_orientationHalfBefore, orientationHalfAfter) * (float)_rateHz;
        _orientationHalfBefore = orientationHalfAfter;
        MoveTo((_index + 2) / _rateHz);
        var stepAfterM = _place.From(placeNow);
        var forceMps2 = Vector3.Transform(((stepAfterM - stepBeforeM) * (float)(_rateHz * _rateHz)) + GravityMps2, worldToSensor);
        double speedMps = (stepAfterM + stepBeforeM).Length() * _rateHz / 2;

        _faults.Advance(timeS, 1 / _rateHz, speedMps);
        bool hasImu = !_faults.Has(FaultKind.DeadImu);
        bool hasField = hasImu && !_faults.Has(FaultKind.DeadMagnetometer) && IsDue(_model.MagnetometerRateHz);
        var sample = new Sample(
            timeS,
            hasImu ? _imu.ReadAcceleration(forceMps2) : null,
            hasImu ? _imu.ReadAngularRate(angularRateRadps) : null,
            hasField ? _magnetometer.Read(placeNow, worldToSensor, _faults.FieldUt) : null,
            ReadPressure(timeS, placeNow.HeightM, speedMps));
        _index++;
        return new SimulatedSample(sample, truthNow);
    }

    private static Vector3 RotationVectorRad(Quaternion from, Quaternion to)
    {
        var turn = Quaternion.Conjugate(from) * to;
        var axis = new Vector3(turn.X, turn.Y, turn.Z) * MathF.CopySign(2, turn.W);

        // The axis has length 2 sin(angle / 2); this is the start of the arcsine's series.
        return axis * (1 + (axis.LengthSquared() / 24));
    }

    private void MoveTo(double routeTimeS)
    {
        var pose = _timeline.AdvanceTo(routeTimeS);
        _placeBefore = _place;
        _place = _shank.SensorPlace(pose, out _orientation);
        _truth = _timeline.Describe(routeTimeS, pose, _place.HeightM, _walker.Mark);
    }

    private bool IsDue(double readingsHz) =>
        readingsHz >= _rateHz || Math.Floor(_index * readingsHz / _rateHz) > Math.Floor((_index - 1) * readingsHz / _rateHz);

    private double? ReadPressure(double timeS, double heightM, double speedMps)
    {
        double pressurePa = _barometer.Read(timeS, heightM, speedMps, _faults.PressurePa);
        if (!_faults.Has(FaultKind.StuckBarometer) || _lastPressurePa is null)
        {
            _lastPressurePa = pressurePa;
        }

        return !_faults.Has(FaultKind.DeadBarometer) && IsDue(_model.PressureRateHz) ? _lastPressurePa : null;
    }
}
