namespace Aed.Firmware.Drivers;

/// <summary>A BMP280 or BME280, converting at 83 Hz. It has no FIFO, so its own filter averages between our reads.</summary>
internal sealed class BarometerDriver(II2cBus bus) : Sensor(bus, SilenceLimitMs, RetryMs)
{
    public const int Bmp280Id = 0x58;
    public const int Bme280Id = 0x60;

    private const int FirstAddress = 0x76;
    private const int SecondAddress = 0x77;
    private const int SilenceLimitMs = 2000;
    private const int RetryMs = 1000;
    private const int LowestPa = 30000;
    private const int HighestPa = 110000;

    private const int TrimRegister = 0x88;
    private const int IdRegister = 0xD0;
    private const int ResetRegister = 0xE0;
    private const int ControlRegister = 0xF4;
    private const int ConfigurationRegister = 0xF5;
    private const int DataRegister = 0xF7;

    private const int ResetWord = 0xB6;
    private const int ShortestStandbyFilter4 = 0x08;
    private const int TemperatureOncePressure4Times = 0x2C;
    private const int NormalMode = 0x03;

    /// <summary>What the data registers hold until a conversion has ended. It compensates to a plausible pressure.</summary>
    private const int NotMeasured = 0x80000;

    public double PressurePa;

    private readonly byte[] _data = new byte[6];
    private readonly byte[] _trimBytes = new byte[BarometerTrim.Size];
    private readonly BarometerTrim _trim = new();
    private int _lastRawPressure;

    /// <summary>Whether there is a new pressure. A repeat of the last is not new, so a frozen chip gives nothing.</summary>
    public bool Poll(long nowMs)
    {
        byte[] bytes = _data;
        if (isConfigured && Bus.Read(address, DataRegister, bytes, 6))
        {
            int rawPressure = (bytes[0] << 12) | (bytes[1] << 4) | (bytes[2] >> 4);
            int earlier = _lastRawPressure;
            _lastRawPressure = rawPressure;
            if (rawPressure != earlier && earlier != NotMeasured && rawPressure != NotMeasured)
            {
                double pressurePa = _trim.ToPa(rawPressure, (bytes[3] << 12) | (bytes[4] << 4) | (bytes[5] >> 4));
                if (pressurePa > LowestPa && pressurePa < HighestPa)
                {
                    PressurePa = pressurePa;
                    IsAlive = true;
                    dueMs = nowMs + SilenceLimitMs;
                    return true;
                }
            }
        }
        else if (isConfigured)
        {
            BusErrors++;
        }

        if (nowMs >= dueMs)
        {
            Recover(nowMs);
        }

        return false;
    }

    public void PowerDown()
    {
        if (isConfigured)
        {
            Write(ControlRegister, TemperatureOncePressure4Times);
        }
    }

    protected override bool Find() => IsAt(FirstAddress) || IsAt(SecondAddress);

    protected override bool Reset() => Write(ResetRegister, ResetWord);

    // A reset, like the binding, leaves a BME280's humidity off, which it must be to reach this rate.
    protected override bool Configure()
    {
        _lastRawPressure = NotMeasured;
        return Read(TrimRegister, _trimBytes, _trimBytes.Length)
            && _trim.Load(_trimBytes)
            && Set(ConfigurationRegister, ShortestStandbyFilter4)
            && Set(ControlRegister, TemperatureOncePressure4Times | NormalMode);
    }

    private bool IsAt(int candidateAddress) => Probe(candidateAddress, IdRegister) && ChipId is Bmp280Id or Bme280Id;
}
