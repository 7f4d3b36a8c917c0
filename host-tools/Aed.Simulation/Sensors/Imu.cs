namespace Aed.Simulation.Sensors;

/// <summary>Adds an accelerometer's and a gyro's errors to the true motion.</summary>
internal sealed class Imu
{
    private const double WidestBandwidthHz = 41;
    private const double BiasWanderS = 600;

    private readonly SeededRandom _random;
    private readonly Triad _accelerometer;
    private readonly Triad _gyro;
    private readonly float _wanderKept;
    private readonly double _wanderStepRadps;
    private Vector3 _wanderRadps;

    public Imu(SensorModel model, double rateHz, SeededRandom random)
    {
        _random = random;
        double rootBandwidth = Math.Sqrt(Math.Min(WidestBandwidthHz, rateHz / 2));
        _accelerometer = new Triad(
            Vector3.One + random.NormalVector(model.GainError),
            random.NormalVector(model.AccelerometerBiasMps2),
            model.AccelerometerNoiseMps2PerRootHz * rootBandwidth,
            new Vector3((float)model.AccelerometerRangeMps2));
        _gyro = new Triad(
            Vector3.One + random.NormalVector(model.GainError),
            random.NormalVector(model.GyroBiasRadps),
            model.GyroNoiseRadpsPerRootHz * rootBandwidth,
            new Vector3((float)model.GyroRangeRadps));
        _wanderKept = (float)(1 - (1 / (rateHz * BiasWanderS)));
        _wanderStepRadps = model.GyroBiasWanderRadps * Math.Sqrt(2 / (rateHz * BiasWanderS));
    }

    public Vector3 ReadAcceleration(Vector3 trueMps2) => _accelerometer.Read(trueMps2, _random);

    public Vector3 ReadAngularRate(Vector3 trueRadps)
    {
        _wanderRadps = (_wanderRadps * _wanderKept) + _random.NormalVector(_wanderStepRadps);
        return _gyro.Read(trueRadps + _wanderRadps, _random);
    }

    private sealed record Triad(Vector3 Gain, Vector3 Bias, double Noise, Vector3 Range)
    {
        public Vector3 Read(Vector3 truth, SeededRandom random) =>
            Vector3.Clamp((truth * Gain) + Bias + random.NormalVector(Noise), -Range, Range);
    }
}
