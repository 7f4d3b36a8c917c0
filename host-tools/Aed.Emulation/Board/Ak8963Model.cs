namespace Aed.Emulation;

/// <summary>The MPU-9250's magnetometer: a chip of its own, with its own axes, which a reset of the IMU does not touch.</summary>
internal sealed class Ak8963Model() : ChipModel(0x0C, 0x48)
{
    private const int St1 = 0x02;
    private const int Data = 0x03;
    private const int St2 = 0x09;
    private const int Cntl1 = 0x0A;
    private const int Cntl2 = 0x0B;
    private const int Asa = 0x10;

    private const int SingleMode = 0x01;
    private const int SlowMode = 0x02;
    private const int FastMode = 0x06;
    private const int FuseMode = 0x0F;
    private const int SixteenBits = 0x10;
    private const double RangeUt = 4912;

    public Mpu9250Model? Host;

    // Unequal, so that a driver which ignores them or mixes up the axes is caught.
    private readonly byte[] _sensitivity = { 176, 178, 165 };
    private readonly double[] _fieldUt = new double[3];
    private double _nextSampleS;

    public override bool Answers => !IsUnplugged && Host != null && Host.IsBypassed;

    public bool IsPoweredDown => (Registers[Cntl1] & 0x0F) == 0;

    /// <summary>In the axes of the accelerometer.</summary>
    public void SetField(double xUt, double yUt, double zUt)
    {
        _fieldUt[0] = yUt;
        _fieldUt[1] = xUt;
        _fieldUt[2] = -zUt;
    }

    public void AdvanceTo(double timeS)
    {
        int mode = Registers[Cntl1] & 0x0F;
        if (timeS >= _nextSampleS && mode is SlowMode or FastMode)
        {
            _nextSampleS = timeS + (mode == SlowMode ? 0.125 : 0.01);
            Measure();
        }
    }

    public override void Read(int register, byte[] buffer, int count)
    {
        Registers[0] = (byte)ChipId;
        for (int axis = 0; axis < 3; axis++)
        {
            Registers[Asa + axis] = (Registers[Cntl1] & 0x0F) == FuseMode ? _sensitivity[axis] : (byte)0;
        }

        CopyRegisters(register, buffer, count);
        if (register <= St2 && register + count > Data)
        {
            Registers[St1] = 0;
        }
    }

    public override void Write(int register, int value)
    {
        if (register == Cntl2 && (value & 1) != 0)
        {
            Reset();
        }
        else if (register == Cntl1)
        {
            Registers[Cntl1] = (byte)value;
            if ((value & 0x0F) == SingleMode)
            {
                Measure();
                Registers[Cntl1] &= SixteenBits;
            }
        }
    }

    private void Measure()
    {
        if (IsFrozen || IsBroken)
        {
            return;
        }

        int resolution = Registers[Cntl1] & SixteenBits;
        double totalUt = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int count = ToCount(_fieldUt[axis] / (resolution == 0 ? 0.6 : 0.15) * 256 / (_sensitivity[axis] + 128));
            Registers[Data + (2 * axis)] = (byte)count;
            Registers[Data + (2 * axis) + 1] = (byte)(count >> 8);
            totalUt += _fieldUt[axis] < 0 ? -_fieldUt[axis] : _fieldUt[axis];
        }

        Registers[St1] = 1;
        Registers[St2] = (byte)(resolution | (totalUt >= RangeUt ? 0x08 : 0));
    }
}
