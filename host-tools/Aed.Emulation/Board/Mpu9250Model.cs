namespace Aed.Emulation;

/// <summary>
/// An MPU-9250's ranges, rate divider, FIFO, wake-on-motion and routes to its magnetometer, from its register map. Its
/// low-pass filters, self-test and offset registers are not modelled.
/// </summary>
internal sealed class Mpu9250Model : ChipModel
{
    private const int SmplrtDiv = 0x19;
    private const int Config = 0x1A;
    private const int GyroConfig = 0x1B;
    private const int AccelConfig = 0x1C;
    private const int WomThr = 0x1F;
    private const int FifoEn = 0x23;
    private const int Slv0Addr = 0x25;
    private const int Slv0Reg = 0x26;
    private const int Slv0Ctrl = 0x27;
    private const int IntPinCfg = 0x37;
    private const int IntEnable = 0x38;
    private const int IntStatus = 0x3A;
    private const int AccelOut = 0x3B;
    private const int GyroOut = 0x43;
    private const int ExtSensData = 0x49;
    private const int Slv0Do = 0x63;
    private const int MotDetectCtrl = 0x69;
    private const int UserCtrl = 0x6A;
    private const int PwrMgmt1 = 0x6B;
    private const int FifoCountH = 0x72;
    private const int FifoRw = 0x74;
    private const int WhoAmI = 0x75;

    private const int FifoSize = 512;
    private const int MotionBit = 0x40;
    private const int OverflowBit = 0x10;
    private const double LowPowerPeriodS = 0.032;
    private const double GravityMps2 = 9.80665;
    private const double RadPerDegree = 0.017453292519943295;

    public readonly Ak8963Model Magnetometer = new();

    /// <summary>How much faster than nominal its clock runs: 0.01 is the datasheet's limit.</summary>
    public double ClockError;

    private readonly byte[] _fifo = new byte[FifoSize];
    private readonly double[] _from = new double[6];
    private readonly double[] _to = new double[6];
    private readonly double[] _watched = new double[3];
    private double _fromS;
    private double _toS;
    private double _nextSampleS;
    private int _fifoStart;
    private int _fifoCount;
    private bool _isWatching;

    public Mpu9250Model()
        : base(0x68, 0x71)
    {
        Magnetometer.Host = this;
        Reset();
    }

    /// <summary>The INT pin. Unless it is latched, its pulse is too short to wake the processor.</summary>
    public bool IsInterruptHigh => (Registers[IntPinCfg] & 0x20) != 0 && (Registers[IntStatus] & Registers[IntEnable]) != 0;

    /// <summary>Whether the main bus reaches the magnetometer: bypass on, and the chip's own I2C master off.</summary>
    public bool IsBypassed => !IsUnplugged && (Registers[IntPinCfg] & 0x02) != 0 && (Registers[UserCtrl] & 0x20) == 0;

    /// <summary>The motion at a later time, in m/s² and rad/s. Until then it changes evenly from the one given before.</summary>
    public void MoveTo(double timeS, double ax, double ay, double az, double gx, double gy, double gz)
    {
        for (int axis = 0; axis < 6; axis++)
        {
            _from[axis] = _to[axis];
        }

        _fromS = _toS;
        _toS = timeS;
        _to[0] = ax;
        _to[1] = ay;
        _to[2] = az;
        _to[3] = gx;
        _to[4] = gy;
        _to[5] = gz;
    }

    public void AdvanceTo(double timeS)
    {
        bool isAsleep = (Registers[PwrMgmt1] & 0x40) != 0;
        bool isCycling = (Registers[PwrMgmt1] & 0x20) != 0;

        // The divider works only behind the gyroscope's filters 1 to 6.
        int filter = Registers[Config] & 7;
        double periodS =
            isCycling ? LowPowerPeriodS : (filter is 0 or 7 ? 1 : 1 + Registers[SmplrtDiv]) * 0.001 / (1 + ClockError);
        for (; _nextSampleS <= timeS; _nextSampleS += periodS)
        {
            double share = _nextSampleS >= _toS ? 1 : (_nextSampleS - _fromS) / (_toS - _fromS);
            if (isCycling)
            {
                WatchForMotion(share);
            }
            else if (!isAsleep)
            {
                Measure(share);
            }
        }
    }

    public override void Reset()
    {
        base.Reset();
        Registers[PwrMgmt1] = 0x01;
        _fifoCount = 0;
        _isWatching = false;
    }

    public override void Read(int register, byte[] buffer, int count)
    {
        if (register == FifoRw)
        {
            for (int i = 0; i < count; i++)
            {
                buffer[i] = _fifo[_fifoStart];
                if (_fifoCount > 0)
                {
                    _fifoStart = (_fifoStart + 1) & (FifoSize - 1);
                    _fifoCount--;
                }
            }

            return;
        }

        Registers[WhoAmI] = (byte)ChipId;
        Registers[FifoCountH] = (byte)(_fifoCount >> 8);
        Registers[FifoCountH + 1] = (byte)_fifoCount;
        CopyRegisters(register, buffer, count);
        if (register <= IntStatus && register + count > IntStatus)
        {
            Registers[IntStatus] = 0;
        }
    }

    public override void Write(int register, int value)
    {
        if (register == PwrMgmt1 && (value & 0x80) != 0)
        {
            Reset();
            return;
        }

        // The reset bits of USER_CTRL clear themselves.
        Registers[register] = (byte)(register == UserCtrl ? value & 0xF8 : value);
        if (register == UserCtrl && (value & 0x04) != 0)
        {
            _fifoCount = 0;
        }

        if (register == Slv0Ctrl && (value & 0x80) != 0 && (Registers[UserCtrl] & 0x20) != 0)
        {
            RelayToMagnetometer(value & 0x0F);
        }
    }

    private void RelayToMagnetometer(int count)
    {
        if ((Registers[Slv0Addr] & 0x7F) != Magnetometer.Address || Magnetometer.IsUnplugged)
        {
            return;
        }

        if ((Registers[Slv0Addr] & 0x80) == 0)
        {
            Magnetometer.Write(Registers[Slv0Reg], Registers[Slv0Do]);
            return;
        }

        var answer = new byte[count];
        Magnetometer.Read(Registers[Slv0Reg], answer, count);
        for (int i = 0; i < count; i++)
        {
            Registers[ExtSensData + i] = answer[i];
        }
    }

    private void Measure(double share)
    {
        if (!IsFrozen && !IsBroken)
        {
            double countsPerMps2 = (16384 >> ((Registers[AccelConfig] >> 3) & 3)) / GravityMps2;
            double countsPerRadps = 32768 / ((250 << ((Registers[GyroConfig] >> 3) & 3)) * RadPerDegree);
            for (int axis = 0; axis < 6; axis++)
            {
                double value = _from[axis] + ((_to[axis] - _from[axis]) * share);
                int count = ToCount((value * (axis < 3 ? countsPerMps2 : countsPerRadps)) + Dither());
                int register = axis < 3 ? AccelOut + (2 * axis) : GyroOut + (2 * (axis - 3));
                Registers[register] = (byte)(count >> 8);
                Registers[register + 1] = (byte)count;
            }
        }

        // In register order: acceleration, temperature, then each axis of the gyroscope.
        int sources = (Registers[UserCtrl] & 0x40) == 0 ? 0 : Registers[FifoEn];
        Queue(AccelOut, (sources & 0x08) == 0 ? 0 : 6);
        for (int word = 0; word < 4; word++)
        {
            Queue(AccelOut + 6 + (2 * word), (sources & (0x80 >> word)) == 0 ? 0 : 2);
        }
    }

    private void Queue(int register, int count)
    {
        for (int i = 0; i < count; i++)
        {
            _fifo[(_fifoStart + _fifoCount++) & (FifoSize - 1)] = Registers[register + i];
        }

        if (_fifoCount > FifoSize)
        {
            _fifoStart = (_fifoStart + _fifoCount) & (FifoSize - 1);
            _fifoCount = FifoSize;
            Registers[IntStatus] |= OverflowBit;
        }
    }

    private void WatchForMotion(double share)
    {
        double thresholdMps2 = Registers[WomThr] * 0.004 * GravityMps2;
        bool isEnabled = (Registers[MotDetectCtrl] & 0x80) != 0;
        for (int axis = 0; axis < 3; axis++)
        {
            double value = _from[axis] + ((_to[axis] - _from[axis]) * share);
            if (isEnabled && _isWatching && (value - _watched[axis] > thresholdMps2 || _watched[axis] - value > thresholdMps2))
            {
                Registers[IntStatus] |= MotionBit;
            }

            _watched[axis] = value;
        }

        _isWatching = true;
    }
}
