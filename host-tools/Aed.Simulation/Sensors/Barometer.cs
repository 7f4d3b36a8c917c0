using Aed.Simulation.Body;

namespace Aed.Simulation.Sensors;

/// <summary>A column of air at one temperature, with weather and draughts, as the device's barometer reads it.</summary>
internal sealed class Barometer
{
    private const double AirGasConstant = 287.05;
    private const double ZeroCelsiusK = 273.15;
    private const double AirDensityKgPerM3 = 1.2;
    private const double DraughtS = 20;

    private readonly SeededRandom _random;
    private readonly double _groundPa;
    private readonly double _scaleHeightM;
    private readonly double _weatherMps;
    private readonly double _biasPa;
    private readonly double _gain;
    private readonly double _airflowPaPerMps2;
    private readonly double _draughtKept;
    private readonly double _draughtStepPa;
    private readonly double _filterShare;
    private readonly double _unfilteredNoisePa;
    private double _draughtPa;
    private double? _filteredPa;

    public Barometer(SensorModel model, Surroundings surroundings, double rateHz, SeededRandom random)
    {
        _random = random;
        _groundPa = surroundings.PressurePa;
        _scaleHeightM = AirGasConstant * (surroundings.TemperatureC + ZeroCelsiusK) / Shank.GravityMps2;
        _weatherMps = random.Sign() * surroundings.WeatherDriftMPerHour / 3600;
        _biasPa = random.Normal(model.PressureBiasPa);
        _gain = 1 + random.Normal(model.PressureGainError);
        _airflowPaPerMps2 = model.AirflowCoefficient * AirDensityKgPerM3 / 2;
        _draughtKept = Math.Exp(-1 / (rateHz * DraughtS));
        _draughtStepPa = surroundings.DraughtPa * Math.Sqrt(1 - (_draughtKept * _draughtKept));
        _draughtPa = random.Normal(surroundings.DraughtPa);
        _filterShare = 1 - Math.Exp(-1 / (rateHz * model.PressureLagS));
        _unfilteredNoisePa = model.PressureNoisePa * Math.Sqrt((2 - _filterShare) / _filterShare);
    }

    /// <summary>Call once per sample: the filter and the draught move on each time.</summary>
    public double Read(double timeS, double heightM, double speedMps, double faultPa)
    {
        _draughtPa = (_draughtPa * _draughtKept) + _random.Normal(_draughtStepPa);
        double staticPa = _groundPa * Math.Exp(-(heightM + (_weatherMps * timeS)) / _scaleHeightM);
        double atPortPa = staticPa + _draughtPa + faultPa + (_airflowPaPerMps2 * speedMps * speedMps);
        double readPa = _groundPa + ((atPortPa - _groundPa) * _gain) + _biasPa;
        _filteredPa = double.Lerp(_filteredPa ?? readPa, readPa + _random.Normal(_unfilteredNoisePa), _filterShare);
        return _filteredPa.Value;
    }
}
