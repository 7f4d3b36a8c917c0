using Aed.Simulation.Body;

namespace Aed.Simulation.Sensors;

/// <summary>A column of air at one temperature, with weather and draughts, as the device's barometer reads it.</summary>
internal sealed class Barometer
{
    private const double AirGasConstant = 287.05;
    private const double ZeroCelsiusK = 273.15;
    private const double AirDensityKgPerM3 = 1.2;
    private const double DraughtS = 20;

    private readonly SeededRandom random;
    private readonly double groundPa;
    private readonly double scaleHeightM;
    private readonly double weatherMps;
    private readonly double biasPa;
    private readonly double gain;
    private readonly double airflowPaPerMps2;
    private readonly double draughtKept;
    private readonly double draughtStepPa;
    private readonly double filterShare;
    private readonly double unfilteredNoisePa;
    private double draughtPa;
    private double? filteredPa;

    public Barometer(SensorModel model, Surroundings surroundings, double rateHz, SeededRandom random)
    {
        this.random = random;
        groundPa = surroundings.PressurePa;
        scaleHeightM = AirGasConstant * (surroundings.TemperatureC + ZeroCelsiusK) / Shank.GravityMps2;
        weatherMps = random.Sign() * surroundings.WeatherDriftMPerHour / 3600;
        biasPa = random.Normal(model.PressureBiasPa);
        gain = 1 + random.Normal(model.PressureGainError);
        airflowPaPerMps2 = model.AirflowCoefficient * AirDensityKgPerM3 / 2;
        draughtKept = Math.Exp(-1 / (rateHz * DraughtS));
        draughtStepPa = surroundings.DraughtPa * Math.Sqrt(1 - (draughtKept * draughtKept));
        draughtPa = random.Normal(surroundings.DraughtPa);
        filterShare = 1 - Math.Exp(-1 / (rateHz * model.PressureLagS));
        unfilteredNoisePa = model.PressureNoisePa * Math.Sqrt((2 - filterShare) / filterShare);
    }

    /// <summary>Call once per sample: the filter and the draught move on each time.</summary>
    public double Read(double timeS, double heightM, double speedMps, double faultPa)
    {
        draughtPa = (draughtPa * draughtKept) + random.Normal(draughtStepPa);
        double staticPa = groundPa * Math.Exp(-(heightM + (weatherMps * timeS)) / scaleHeightM);
        double atPortPa = staticPa + draughtPa + faultPa + (airflowPaPerMps2 * speedMps * speedMps);
        double readPa = groundPa + ((atPortPa - groundPa) * gain) + biasPa;
        filteredPa = double.Lerp(filteredPa ?? readPa, readPa + random.Normal(unfilteredNoisePa), filterShare);
        return filteredPa.Value;
    }
}
