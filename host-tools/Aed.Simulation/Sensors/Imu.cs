namespace Aed.Simulation.Sensors;

/// <summary>Adds an accelerometer's and a gyro's errors to the true motion.</summary>
internal sealed class Imu
{
    private const double WidestBandwidthHz = 41;
    private const double BiasWanderS = 600;

    private readonly SeededRandom random;
    private readonly Triad accelerometer;
    private readonly Triad gyro;
    private readonly float wanderKept;
    private readonly double wanderStepRadps;
    private Vector3 wanderRadps;

    public Imu(SensorModel model, double rateHz, SeededRandom random)
    {
        this.random = random;
        double rootBandwidth = Math.Sqrt(Math.Min(WidestBandwidthHz, rateHz / 2));
        accelerometer = new Triad(
            Vector3.One + random.NormalVector(model.GainError),
            random.NormalVector(model.AccelerometerBiasMps2),
            model.AccelerometerNoiseMps2PerRootHz * rootBandwidth,
            new Vector3((float)model.AccelerometerRangeMps2));
        gyro = new Triad(
            Vector3.One + random.NormalVector(model.GainError),
            random.NormalVector(model.GyroBiasRadps),
            model.GyroNoiseRadpsPerRootHz * rootBandwidth,
            new Vector3((float)model.GyroRangeRadps));
        wanderKept = (float)(1 - (1 / (rateHz * BiasWanderS)));
        wanderStepRadps = model.GyroBiasWanderRadps * Math.Sqrt(2 / (rateHz * BiasWanderS));
    }

    public Vector3 ReadAcceleration(Vector3 trueMps2) => accelerometer.Read(trueMps2, random);

    public Vector3 ReadAngularRate(Vector3 trueRadps)
    {
        wanderRadps = (wanderRadps * wanderKept) + random.NormalVector(wanderStepRadps);
        return gyro.Read(trueRadps + wanderRadps, random);
    }

    private sealed record Triad(Vector3 Gain, Vector3 Bias, double Noise, Vector3 Range)
    {
        public Vector3 Read(Vector3 truth, SeededRandom random) =>
            Vector3.Clamp((truth * Gain) + Bias + random.NormalVector(Noise), -Range, Range);
    }
}
