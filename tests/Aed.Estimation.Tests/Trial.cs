using Aed.Firmware.Estimation;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Estimation.Tests;

/// <summary>
/// One simulated wearer on one route, through the firmware's estimator, checked against the truth at every sample.
/// </summary>
internal sealed class Trial
{
    public const double StoreyM = 3.4;

    private readonly double[] _floorsM;
    private readonly int _groundFloor;

    /// <param name="floorsM">Floor heights, lowest first. The wearer starts anchored at height zero, which is level 0.</param>
    public Trial(IReadOnlyList<double>? floorsM = null)
    {
        _floorsM = [.. floorsM ?? []];
        if (floorsM is not null)
        {
            _groundFloor = NearestFloor(0);
            Estimator.SetFloors([.. floorsM.Select(TrueLevel)], [.. floorsM.Select(heightM => (float)heightM)], floorsM.Count);
            Estimator.Anchor(0);
        }
    }

    /// <summary>Levels -3 to 12.</summary>
    public static IReadOnlyList<double> Tower { get; } = [.. Enumerable.Range(-3, 16).Select(level => level * StoreyM)];

    public static IEnumerable<int> Seeds => Enumerable.Range(1, 20);

    public AltitudeEstimator Estimator { get; } = new();

    public Estimate Estimate => Estimator.Estimate;

    /// <summary>Faults to start at given times, whatever the route is doing.</summary>
    public List<(double AtS, Fault Fault)> Interruptions { get; init; } = [];

    public Truth Truth { get; private set; }

    public double TimeS { get; private set; }

    public double ErrorM => Estimate.HeightM - Truth.HeightM;

    public double WorstErrorM { get; private set; }

    /// <summary>Time for which a floor was called certain while the wearer was nearer to another.</summary>
    public double CertainButWrongS { get; private set; }

    public bool IsOnRightFloor => Estimate.HasFloor && Estimate.FloorLevel == TrueLevel(Truth.HeightM);

    /// <summary>Room air is anywhere from 16 to 24 °C, and the estimator is not told.</summary>
    public static SimulationSettings Settings(int seed) =>
        new(seed) { Surroundings = Surroundings.Indoors with { TemperatureC = 16 + (seed * 7 % 9) } };

    public static List<Trial> RunAll(Route route, IReadOnlyList<double>? floorsM = null, Action<Trial>? eachSample = null) =>
        [.. Seeds.Select(seed => new Trial(floorsM).Run(route, Settings(seed), eachSample))];

    public Trial Run(Route route, SimulationSettings settings, Action<Trial>? eachSample = null)
    {
        var simulator = new Simulator(route, settings);
        var waiting = new Queue<(double AtS, Fault Fault)>(Interruptions.OrderBy(start => start.AtS));
        while (!simulator.HasEnded)
        {
            while (waiting.TryPeek(out var next) && TimeS >= next.AtS)
            {
                simulator.Inject(waiting.Dequeue().Fault);
            }

            Add(simulator.Next(), (float)(1 / settings.RateHz));
            eachSample?.Invoke(this);
        }

        return this;
    }

    public void Add(in SimulatedSample simulated, float stepS)
    {
        var sample = simulated.Sample;
        if (sample is { AccelerationMps2: { } force, AngularRateRadps: { } rate })
        {
            Estimator.AddMotion(stepS, force.X, force.Y, force.Z, rate.X, rate.Y, rate.Z);
        }
        else
        {
            Estimator.AdvanceWithoutMotion(stepS);
        }

        if (sample.PressurePa is { } pressurePa)
        {
            Estimator.AddPressure((float)pressurePa);
        }

        if (sample.MagneticFieldUt is { } field)
        {
            Estimator.AddMagneticField(field.X, field.Y, field.Z);
        }

        Truth = simulated.Truth;
        TimeS = sample.TimeS;
        WorstErrorM = Math.Max(WorstErrorM, Math.Abs(ErrorM));
        CertainButWrongS += Estimate.IsFloorCertain && !IsOnRightFloor ? stepS : 0;
    }

    private int TrueLevel(double heightM) => NearestFloor(heightM) - _groundFloor;

    private int NearestFloor(double heightM)
    {
        int floor = 0;
        while (floor + 1 < _floorsM.Length && heightM > (_floorsM[floor] + _floorsM[floor + 1]) / 2)
        {
            floor++;
        }

        return floor;
    }
}
