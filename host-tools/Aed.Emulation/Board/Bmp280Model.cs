namespace Aed.Emulation;

/// <summary>
/// A BMP280 with the trim of its datasheet's worked example: modes, conversion time and filter. With id 0x60 it is a BME280
/// that measures no humidity.
/// </summary>
internal sealed class Bmp280Model : ChipModel
{
    private const int Calib = 0x88;
    private const int Id = 0xD0;
    private const int ResetRegister = 0xE0;
    private const int CtrlMeas = 0xF4;
    private const int Config = 0xF5;
    private const int Press = 0xF7;
    private const int Temp = 0xFA;
    private const int NotMeasured = 0x80000;

    private const int T1 = 27504;
    private const int T2 = 26435;
    private const int T3 = -1000;
    private const int P1 = 36477;
    private const int P2 = -10685;
    private const int P3 = 3024;
    private const int P4 = 2855;
    private const int P5 = 140;
    private const int P6 = -7;
    private const int P7 = 15500;
    private const int P8 = -14600;
    private const int P9 = 6000;

    private static readonly int[] Trim = { T1, T2, T3, P1, P2, P3, P4, P5, P6, P7, P8, P9 };
    private static readonly double[] StandbyMs = { 0.5, 62.5, 125, 250, 500, 1000, 2000, 4000 };

    public double PressurePa = 101325;
    public double TemperatureC = 25;

    /// <summary>As on some counterfeits.</summary>
    public bool HasBlankTrim;

    public bool IsDithered = true;

    private double _nextConversionS;
    private double _nowS;
    private double _filteredPa;
    private bool _isConversionUnread;

    public Bmp280Model()
        : base(0x76, 0x58) => Reset();

    public bool IsAsleep => (Registers[CtrlMeas] & 3) == 0;

    public void AdvanceTo(double timeS)
    {
        _nowS = timeS;
        while (!IsAsleep && _nextConversionS <= timeS)
        {
            Convert();
            _nextConversionS += (ConversionMs() + StandbyMs[Registers[Config] >> 5]) / 1000;
        }
    }

    public override void Reset()
    {
        base.Reset();
        _filteredPa = 0;
        _isConversionUnread = false;
        Store(Press, NotMeasured);
        Store(Temp, NotMeasured);
    }

    public override void Read(int register, byte[] buffer, int count)
    {
        if (register < Press)
        {
            Registers[Id] = (byte)ChipId;
            for (int i = 0; i < 2 * Trim.Length; i++)
            {
                Registers[Calib + i] = HasBlankTrim ? (byte)0 : (byte)(Trim[i / 2] >> (8 * (i % 2)));
            }
        }

        if (_isConversionUnread)
        {
            _isConversionUnread = false;
            StoreRawValues();
        }

        CopyRegisters(register, buffer, count);
    }

    public override void Write(int register, int value)
    {
        if (register == ResetRegister && value == 0xB6)
        {
            Reset();
        }
        else if (register < Press && register > ResetRegister)
        {
            Registers[register] = (byte)value;
            _nextConversionS = _nowS + (ConversionMs() / 1000);

            // A forced conversion ends at once, because a driver waits for it in real time, which the model does not see.
            if (register == CtrlMeas && (value & 3) is 1 or 2)
            {
                Convert();
                Registers[CtrlMeas] &= 0xFC;
            }
        }
    }

    private static int Oversampling(int code) => code == 0 ? 0 : code > 5 ? 16 : 1 << (code - 1);

    private double ConversionMs() =>
        1.5 + (2 * (Oversampling(Registers[CtrlMeas] >> 5) + Oversampling((Registers[CtrlMeas] >> 2) & 7)));

    private void Convert()
    {
        int filter = (Registers[Config] >> 2) & 7;
        if (!IsFrozen && !IsBroken && (Registers[CtrlMeas] & 0x1C) != 0)
        {
            _filteredPa =
                _filteredPa == 0 ? PressurePa : _filteredPa + ((PressurePa - _filteredPa) / (1 << (filter > 4 ? 4 : filter)));
            _isConversionUnread = true;
        }
    }

    // The datasheet's compensation, run backwards. Its small square terms are removed by iteration.
    private void StoreRawValues()
    {
        double above = 0;
        for (int pass = 0; pass < 4; pass++)
        {
            above = ((TemperatureC * 5120) - (above * above * T3 / 131072 / 131072)) * 16384 / T2;
        }

        int rawTemperature = (int)(above + (16 * T1) + 0.5);
        above = rawTemperature - (16 * T1);
        double fine = (((above * T2 / 16384) + (above * above * T3 / 131072 / 131072)) / 2) - 64000;
        double offset = (((fine * fine * P6 / 32768) + (fine * P5 * 2)) / 4) + (P4 * 65536.0);
        double gain = (1 + (((P3 * fine * fine / 524288) + (P2 * fine)) / 524288 / 32768)) * P1;
        double plain = _filteredPa;
        for (int pass = 0; pass < 4; pass++)
        {
            plain = (_filteredPa - (((P9 * plain * plain / 2147483648.0) + P7) / 16)) / (1 + (P8 / 32768.0 / 16));
        }

        double rawPressure = 1048576 - (plain * gain / 6250) - (offset / 4096) + (IsDithered ? Dither() : 0);
        Store(Temp, rawTemperature);
        Store(Press, rawPressure > 0 && rawPressure < 0xFFFFF ? (int)(rawPressure + 0.5) : 0);
    }

    private void Store(int register, int raw)
    {
        Registers[register] = (byte)(raw >> 12);
        Registers[register + 1] = (byte)(raw >> 4);
        Registers[register + 2] = (byte)(raw << 4);
    }
}
