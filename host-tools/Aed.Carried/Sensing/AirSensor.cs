using Aed.Firmware.Estimation;

namespace Aed.Carried.Sensing;

/// <summary>
/// Averages pressure readings over each moment, turns them into height, and measures how noisy the barometer is.
/// </summary>
internal sealed class AirSensor
{
    /// <summary>Indoor air is near 21 °C, and the standard atmosphere's 15 °C would read every storey short.</summary>
    private const double IndoorScale = 294.15 / 288.15;

    private const double LongestSilenceS = 5;
    private const double LeastVarianceM2 = 0.05 * 0.05;
    private const double NoiseMemoryReadings = 30;

    /// <summary>A spike, or an elevator setting off, may raise the noise estimate only this many times over.</summary>
    private const double MostVarianceRatio = 6;

    /// <summary>Files are often written to a tenth of a hectopascal, which is most of a metre. None is coarser.</summary>
    private const double CoarsestStepPa = 10.5;

    private readonly SlidingWindow _heightsM = new(3);
    private double _sumPa, _sumOfSquaresPa2;
    private int _count;
    private double _lastTimeS = double.NegativeInfinity;
    private float? _firstPa;
    private double _lastPa;
    private double? _resolutionPa;
    private double _noiseVarianceM2 = 4 * LeastVarianceM2;

    public static double PascalsPerM(double pressurePa) =>
        100 / (IndoorScale * Atmosphere.RiseM((float)pressurePa + 50, (float)pressurePa - 50));

    public bool IsPresent(double timeS) => timeS - _lastTimeS <= LongestSilenceS;

    public void Add(double timeS, double pressurePa)
    {
        if (pressurePa is >= Atmosphere.LeastPa and <= Atmosphere.MostPa)
        {
            _sumPa += pressurePa;
            _sumOfSquaresPa2 += pressurePa * pressurePa;
            _count++;
            if (Math.Abs(pressurePa - _lastPa) is > 0 and <= CoarsestStepPa and var stepPa)
            {
                _resolutionPa = Math.Min(stepPa, _resolutionPa ?? stepPa);
            }

            _lastPa = pressurePa;
            _lastTimeS = timeS;
        }
    }

    /// <summary>The readings since the last call, if there were any.</summary>
    public Air? Take()
    {
        if (_count == 0)
        {
            return null;
        }

        double pressurePa = _sumPa / _count;
        double pascalsPerM = PascalsPerM(pressurePa);
        double spreadM2 = (_sumOfSquaresPa2 / _count - pressurePa * pressurePa) / (pascalsPerM * pascalsPerM);
        (_sumPa, _sumOfSquaresPa2, _count) = (0, 0, 0);
        double heightM = IndoorScale * Atmosphere.RiseM(_firstPa ??= (float)pressurePa, (float)pressurePa);

        // A steady climb drops out of the second difference, whose variance is six times that of white noise.
        _heightsM.Add(heightM);
        double bendM = _heightsM.Values[0] - 2 * _heightsM.Values[1] + _heightsM.Values[2];
        double varianceM2 = Math.Clamp(bendM * bendM / 6, LeastVarianceM2, MostVarianceRatio * _noiseVarianceM2);
        _noiseVarianceM2 += (varianceM2 - _noiseVarianceM2) / NoiseMemoryReadings;

        // Rounding makes readings look steady, and stays wrong by up to half a step for as long as they do.
        double roundingM = (_resolutionPa ?? 0) / 2 / pascalsPerM;

        // A swinging arm makes bursts of noise, which show at once in the spread within the moment.
        return new Air(pressurePa, heightM, Math.Max(_noiseVarianceM2, spreadM2) + roundingM * roundingM);
    }
}
