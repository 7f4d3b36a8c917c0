namespace Aed.Firmware.Estimation;

/// <summary>Pressure to height.</summary>
internal static class Atmosphere
{
    /// <summary>The barometer's working range. Anything outside it is a fault.</summary>
    public const float LeastPa = 30_000, MostPa = 110_000;

    private const float SeaLevelPa = 101_325;
    private const float SeaLevelScaleHeightM = 8434.5f;
    private const float IndoorScaleHeightM = 8581;
    private const float Exponent = 0.190263f;

    /// <summary>How far above the reference pressure a pressure lies, in air at 20 °C.</summary>
    public static float IndoorRiseM(float referencePa, float pressurePa)
    {
        float ratio = 2 * (referencePa - pressurePa) / (referencePa + pressurePa);
        return IndoorScaleHeightM * ratio * (1 + ratio * ratio / 12);
    }

    /// <summary>The same in the standard atmosphere. Within 0.01% over a kilometre.</summary>
    public static float RiseM(float referencePa, float pressurePa)
    {
        float meanPa = 0.5f * (referencePa + pressurePa);
        float scaleHeightM = SeaLevelScaleHeightM * Power(meanPa / SeaLevelPa);
        float ratio = (referencePa - pressurePa) / meanPa;
        return scaleHeightM * ratio * (1 + ratio * ratio * (1 - Exponent) * (2 - Exponent) / 24);
    }

    /// <summary>The ratio to the power of the exponent, by series for the logarithm and the exponential.</summary>
    private static float Power(float ratio)
    {
        float z = (ratio - 1) / (ratio + 1);
        float x = Exponent * 2 * z * (1 + z * z * (1f / 3 + z * z * 0.2f));
        return 1 + x * (1 + x * (0.5f + x / 6));
    }
}
