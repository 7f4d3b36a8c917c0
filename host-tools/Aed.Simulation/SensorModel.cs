namespace Aed.Simulation;

/// <summary>
/// Sensor errors. The defaults are an uncalibrated MPU-9250 and a BMP280 at ×4 oversampling with IIR 4. Offsets and gains
/// are one sigma, a third of the datasheet's tolerance, and are drawn once per seed and axis.
/// </summary>
internal sealed record SensorModel
{
    public static SensorModel Datasheet { get; } = new();

    /// <summary>After a bench calibration: a tenth of the IMU's offsets and gain errors remain.</summary>
    public static SensorModel Calibrated { get; } =
        new() { AccelerometerBiasMps2 = 0.02, GyroBiasRadps = 0.003, GainError = 0.001 };

    public static SensorModel Ideal { get; } = new()
    {
        AccelerometerNoiseMps2PerRootHz = 0,
        AccelerometerBiasMps2 = 0,
        GyroNoiseRadpsPerRootHz = 0,
        GyroBiasRadps = 0,
        GyroBiasWanderRadps = 0,
        GainError = 0,
        MagnetometerNoiseUt = 0,
        MagnetometerBiasUt = 0,
        PressureNoisePa = 0,
        PressureBiasPa = 0,
        PressureGainError = 0,
        PressureLagS = 0,
        AirflowCoefficient = 0,
    };

    public double AccelerometerNoiseMps2PerRootHz { get; init; } = 0.00294;

    public double AccelerometerBiasMps2 { get; init; } = 0.2;

    public double AccelerometerRangeMps2 { get; init; } = 156.9;

    public double GyroNoiseRadpsPerRootHz { get; init; } = 0.000175;

    public double GyroBiasRadps { get; init; } = 0.029;

    /// <summary>How far the gyro's bias strays over some ten minutes.</summary>
    public double GyroBiasWanderRadps { get; init; } = 0.001;

    public double GyroRangeRadps { get; init; } = 34.9;

    /// <summary>Of the accelerometer and the gyro.</summary>
    public double GainError { get; init; } = 0.01;

    public double MagnetometerRateHz { get; init; } = 20;

    public double MagnetometerNoiseUt { get; init; } = 0.6;

    /// <summary>The hard-iron offset that calibration leaves.</summary>
    public double MagnetometerBiasUt { get; init; } = 2;

    /// <summary>At or above the sample rate, every sample has a pressure.</summary>
    public double PressureRateHz { get; init; } = double.PositiveInfinity;

    public double PressureNoisePa { get; init; } = 0.77;

    public double PressureBiasPa { get; init; } = 33;

    public double PressureGainError { get; init; } = 0.002;

    /// <summary>The time constant of the barometer's own filter.</summary>
    public double PressureLagS { get; init; } = 0.042;

    /// <summary>The share of the swing's dynamic pressure that the port feels; negative is suction.</summary>
    public double AirflowCoefficient { get; init; } = -0.5;
}
