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

    private readonly double rateHz;
    private readonly SensorModel model;
    private readonly Walker walker;
    private readonly Timeline timeline;
    private readonly Shank shank;
    private readonly ActiveFaults faults;
    private readonly Imu imu;
    private readonly Magnetometer magnetometer;
    private readonly Barometer barometer;

    private long index;
    private Place placeBefore;
    private Place place;
    private Quaternion orientation;
    private Quaternion orientationHalfBefore;
    private Truth truth;
    private double? lastPressurePa;

    public Simulator(Route route, SimulationSettings settings)
    {
        int seed = settings.Seed;
        rateHz = settings.RateHz;
        model = settings.Sensors;
        var wearer = settings.Wearer ?? Wearer.FromSeed(seed);
        shank = new Shank(wearer);
        faults = new ActiveFaults(new SeededRandom(seed, RandomPurpose.Faults));
        imu = new Imu(model, rateHz, new SeededRandom(seed, RandomPurpose.Imu));
        magnetometer = new Magnetometer(model, settings.Surroundings, new SeededRandom(seed, RandomPurpose.Magnetometer));
        barometer = new Barometer(model, settings.Surroundings, rateHz, new SeededRandom(seed, RandomPurpose.Barometer));
        walker = new Walker(wearer, new SeededRandom(seed, RandomPurpose.Gait), route.Start, Inject);
        timeline = new Timeline(route.Play(walker));

        // The route runs one sample ahead of the recording's clock, so that the first sample has one before it.
        MoveTo(0);
        orientationHalfBefore = shank.SensorOrientation(timeline.AdvanceTo(0.5 / rateHz));
        MoveTo(1 / rateHz);
    }

    /// <summary>The route is over. Next carries on regardless, with the wearer resting as the route left them.</summary>
    public bool HasEnded => timeline.HasEnded;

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
    public void Inject(Fault fault) => faults.Start(fault, index / rateHz);

    public SimulatedSample Next()
    {
        double timeS = index / rateHz;
        var truthNow = truth;
        var placeNow = place;
        var worldToSensor = Quaternion.Conjugate(orientation);
        var stepBeforeM = place.From(placeBefore);

        var orientationHalfAfter = shank.SensorOrientation(timeline.AdvanceTo((index + 1.5) / rateHz));
        var angularRateRadps = RotationVectorRad(orientationHalfBefore, orientationHalfAfter) * (float)rateHz;
        orientationHalfBefore = orientationHalfAfter;
        MoveTo((index + 2) / rateHz);
        var stepAfterM = place.From(placeNow);
        var forceMps2 = Vector3.Transform(((stepAfterM - stepBeforeM) * (float)(rateHz * rateHz)) + GravityMps2, worldToSensor);
        double speedMps = (stepAfterM + stepBeforeM).Length() * rateHz / 2;

        faults.Advance(timeS, 1 / rateHz, speedMps);
        bool hasImu = !faults.Has(FaultKind.DeadImu);
        bool hasField = hasImu && !faults.Has(FaultKind.DeadMagnetometer) && IsDue(model.MagnetometerRateHz);
        var sample = new Sample(
            timeS,
            hasImu ? imu.ReadAcceleration(forceMps2) : null,
            hasImu ? imu.ReadAngularRate(angularRateRadps) : null,
            hasField ? magnetometer.Read(placeNow, worldToSensor, faults.FieldUt) : null,
            ReadPressure(timeS, placeNow.HeightM, speedMps));
        index++;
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
        var pose = timeline.AdvanceTo(routeTimeS);
        placeBefore = place;
        place = shank.SensorPlace(pose, out orientation);
        truth = timeline.Describe(routeTimeS, pose, place.HeightM, walker.Mark);
    }

    private bool IsDue(double readingsHz) =>
        readingsHz >= rateHz || Math.Floor(index * readingsHz / rateHz) > Math.Floor((index - 1) * readingsHz / rateHz);

    private double? ReadPressure(double timeS, double heightM, double speedMps)
    {
        double pressurePa = barometer.Read(timeS, heightM, speedMps, faults.PressurePa);
        if (!faults.Has(FaultKind.StuckBarometer) || lastPressurePa is null)
        {
            lastPressurePa = pressurePa;
        }

        return !faults.Has(FaultKind.DeadBarometer) && IsDue(model.PressureRateHz) ? lastPressurePa : null;
    }
}
