using Aed.Firmware.Protocol;

namespace Aed.Firmware.Drivers;

/// <summary>
/// A BMP280's factory trim, and the floating-point compensation of its datasheet (section 8.1), with the constant factors
/// multiplied out once.
/// </summary>
internal sealed class BarometerTrim
{
    public const int Size = 24;

    private double temperatureOrigin;
    private double temperatureLinear;
    private double temperatureSquare;
    private double offsetConstant;
    private double offsetLinear;
    private double offsetSquare;
    private double gainConstant;
    private double gainLinear;
    private double gainSquare;
    private double pressureConstant;
    private double pressureLinear;
    private double pressureSquare;

    /// <summary>False for the blank trim of a faulty or counterfeit chip.</summary>
    public bool Load(byte[] bytes)
    {
        int t1 = Bytes.Read(bytes, 0, 2);
        int p1 = Bytes.Read(bytes, 6, 2);
        temperatureOrigin = t1 * 16.0;
        temperatureLinear = Word(bytes, 1) / 16384 / 2;
        temperatureSquare = Word(bytes, 2) / 131072 / 131072 / 2;
        gainConstant = p1 / 6250.0;
        gainLinear = gainConstant * Word(bytes, 4) / 524288 / 32768;
        gainSquare = gainConstant * Word(bytes, 5) / 524288 / 524288 / 32768;
        offsetConstant = 1048576 - (Word(bytes, 6) * 16);
        offsetLinear = Word(bytes, 7) / 2 / 4096;
        offsetSquare = Word(bytes, 8) / 32768 / 4 / 4096;
        pressureConstant = Word(bytes, 9) / 16;
        pressureLinear = 1 + (Word(bytes, 10) / 32768 / 16);
        pressureSquare = Word(bytes, 11) / 2147483648.0 / 16;
        return t1 != 0 && t1 != ushort.MaxValue && p1 != 0 && p1 != ushort.MaxValue;
    }

    public double ToPa(int rawPressure, int rawTemperature)
    {
        // In 1/2560 K from 25 °C.
        double warmth = rawTemperature - temperatureOrigin;
        warmth = (warmth * (temperatureLinear + (warmth * temperatureSquare))) - 64000;
        double offset = offsetConstant - (warmth * (offsetLinear + (warmth * offsetSquare)));
        double pressure = (offset - rawPressure) / (gainConstant + (warmth * (gainLinear + (warmth * gainSquare))));
        return pressureConstant + (pressure * (pressureLinear + (pressure * pressureSquare)));
    }

    private static double Word(byte[] bytes, int index) => Bytes.ReadSigned(bytes, 2 * index, 2);
}
