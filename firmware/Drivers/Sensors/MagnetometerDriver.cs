namespace Aed.Firmware.Drivers;

/// <summary>
/// The AK8963 inside an MPU-9250, reached directly once the IMU's driver has exposed it. Nothing depends on it.
/// </summary>
internal sealed class MagnetometerDriver(II2cBus bus) : Sensor(bus, SilenceLimitMs, RetryMs)
{
    public const int Ak8963Id = 0x48;

    private const int SilenceLimitMs = 2000;
    private const int RetryMs = 5000;
    private const int BusAddress = 0x0C;

    private const int IdRegister = 0x00;
    private const int StatusRegister = 0x02;
    private const int ModeRegister = 0x0A;
    private const int ResetRegister = 0x0B;
    private const int SensitivityRegister = 0x10;

    private const int PowerDownMode = 0x00;
    private const int FuseMode = 0x0F;
    private const int Continuous8Hz16BitMode = 0x12;
    private const int DataReady = 0x01;
    private const int Saturated = 0x08;

    /// <summary>In steps of 0.15 µT, in the axes of the accelerometer, with the factory's sensitivity applied.</summary>
    public int X;

    public int Y;
    public int Z;

    private readonly byte[] _sensitivity = new byte[3];

    // Both status registers and the data between them. Reading the last releases the next measurement.
    private readonly byte[] _data = new byte[8];

    /// <summary>Whether there is a new field.</summary>
    public bool Poll(long nowMs)
    {
        bool isNew = isConfigured && Read(StatusRegister, _data, _data.Length) && (_data[0] & DataReady) != 0;
        if (isNew)
        {
            IsAlive = true;
            dueMs = nowMs + SilenceLimitMs;
            Y = ((short)(_data[1] | (_data[2] << 8)) * (_sensitivity[0] + 128)) / 256;
            X = ((short)(_data[3] | (_data[4] << 8)) * (_sensitivity[1] + 128)) / 256;
            Z = -((short)(_data[5] | (_data[6] << 8)) * (_sensitivity[2] + 128)) / 256;
        }
        else if (nowMs >= dueMs)
        {
            Recover(nowMs);
        }

        return isNew && (_data[7] & Saturated) == 0;
    }

    public void PowerDown()
    {
        if (isConfigured)
        {
            Write(ModeRegister, PowerDownMode);
        }
    }

    protected override bool Find() => Probe(BusAddress, IdRegister) && ChipId == Ak8963Id;

    protected override bool Reset() => Write(ResetRegister, 1);

    protected override bool Configure() =>
        Set(ModeRegister, FuseMode)
        && Read(SensitivityRegister, _sensitivity, _sensitivity.Length)
        && Set(ModeRegister, PowerDownMode)
        && Set(ModeRegister, Continuous8Hz16BitMode);
}
