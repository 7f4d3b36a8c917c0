using Aed.Firmware.Protocol;

namespace Aed.Firmware.Drivers;

/// <summary>
/// A BMP280's factory trim, and the floating-point compensation of its datasheet (section 8.1), with the constant factors
/// multiplied out once.
/// </summary>
internal sealed class BarometerTrim
{
    public const int Size = 24;

    private double _temperatureOrigin;
    private double _temperatureLinear;
    private double _temperatureSquare;
    private double _offsetConstant;
    private double _offsetLinear;
    private double _offsetSquare;
    private double _gainConstant;
    private double _gainLinear;
    private double _gainSquare;
    private double _pressureConstant;
    private double _pressureLinear;
    private double _pressureSquare;

    /// <summary>False for the blank trim of a faulty or counterfeit chip.</summary>
    public bool Load(byte[] bytes)
    {
        int t1 = Bytes.Read(bytes, 0, 2);
        int p1 = Bytes.Read(bytes, 6, 2);
        _temperatureOrigin = t1 * 16.0;
        _temperatureLinear = Word(bytes, 1) / 16384 / 2;
        _temperatureSquare = Word(bytes, 2) / 131072 / 131072 / 2;
        _gainConstant = p1 / 6250.0;
        _gainLinear = _gainConstant * Word(bytes, 4) / 524288 / 32768;
        _gainSquare = _gainConstant * Word(bytes, 5) / 524288 / 524288 / 32768;
        _offsetConstant = 1048576 - (Word(bytes, 6) * 16);
        _offsetLinear = Word(bytes, 7) / 2 / 4096;
        _offsetSquare = Word(bytes, 8) / 32768 / 4 / 4096;
        _pressureConstant = Word(bytes, 9) / 16;
        _pressureLinear = 1 + (Word(bytes, 10) / 32768 / 16);
        _pressureSquare = Word(bytes, 11) / 2147483648.0 / 16;
        return t1 != 0 && t1 != ushort.MaxValue && p1 != 0 && p1 != ushort.MaxValue;
    }

    public double ToPa(int rawPressure, int rawTemperature)
    {
        // In 1/2560 K from 25 °C.
        double warmth = rawTemperature - _temperatureOrigin;
        warmth = (warmth * (_temperatureLinear + (warmth * _temperatureSquare))) - 64000;
        double offset = _offsetConstant - (warmth * (_offsetLinear + (warmth * _offsetSquare)));
        double pressure = (offset - rawPressure) / (_gainConstant + (warmth * (_gainLinear + (warmth * _gainSquare))));
        return _pressureConstant + (pressure * (_pressureLinear + (pressure * _pressureSquare)));
    }

    private static double Word(byte[] bytes, int index) => Bytes.ReadSigned(bytes, 2 * index, 2);
}
