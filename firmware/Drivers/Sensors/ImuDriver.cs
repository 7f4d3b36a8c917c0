namespace Aed.Firmware.Drivers;

/// <summary>The accelerometer and gyroscope of an MPU-9250, 9255 or 6500, at ±16 g and ±2000 °/s, through the FIFO.</summary>
internal sealed class ImuDriver(II2cBus bus) : Sensor(bus, SilenceLimitMs, RetryMs)
{
    public const int Mpu6500Id = 0x70;
    public const int Mpu9250Id = 0x71;
    public const int Mpu9255Id = 0x73;

    /// <summary>Six big-endian counts: acceleration x, y, z, then angular rate.</summary>
    public const int FrameSize = 12;

    /// <summary>By the chip's own clock, which may be 1% off. It cannot divide to 74 Hz.</summary>
    public const int FramePeriodMs = 13;

    public const int Filter41Hz = 3;
    public const int WakeThresholdMg = 80;

    private const int FirstAddress = 0x68;
    private const int SecondAddress = 0x69;
    private const int SilenceLimitMs = 500;
    private const int RetryMs = 1000;
    private const int MaxFrames = 512 / FrameSize;

    private const int RateDividerRegister = 0x19;
    private const int GyroscopeFilterRegister = 0x1A;
    private const int GyroscopeRangeRegister = 0x1B;
    private const int AccelerometerRangeRegister = 0x1C;
    private const int AccelerometerFilterRegister = 0x1D;
    private const int WakeRateRegister = 0x1E;
    private const int WakeThresholdRegister = 0x1F;
    private const int FifoSourcesRegister = 0x23;
    private const int InterruptPinRegister = 0x37;
    private const int InterruptEnableRegister = 0x38;
    private const int InterruptStatusRegister = 0x3A;
    private const int MotionDetectionRegister = 0x69;
    private const int UserControlRegister = 0x6A;
    private const int PowerRegister = 0x6B;
    private const int DisableAxesRegister = 0x6C;
    private const int FifoCountRegister = 0x72;
    private const int FifoDataRegister = 0x74;
    private const int IdRegister = 0x75;

    private const int ResetChip = 0x80;
    private const int GyroscopeClock = 0x01;
    private const int LowPowerCycle = 0x20;
    private const int WidestRange = 0x18;
    private const int Filter184Hz = 1;
    private const int AccelerometerAndGyroscope = 0x78;
    private const int GyroscopeAxes = 0x07;
    private const int EnableFifo = 0x40;
    private const int ResetFifo = 0x04;
    private const int ExposeMagnetometer = 0x02;
    private const int LatchInterrupt = 0x20;
    private const int MotionInterrupt = 0x40;
    private const int CompareWithLastSample = 0xC0;
    private const int WakeRate31Hz = 7;
    private const int MgPerWakeCount = 4;

    public readonly byte[] Frames = new byte[MaxFrames * FrameSize];

    public int Overruns;

    /// <summary>Set when frames were dropped, for the reader to clear.</summary>
    public bool HasLostFrames;

    private readonly byte[] _fifoCount = new byte[2];
    private int _lastFingerprint;
    private bool _hasFingerprint;
    private bool _isMisaligned;

    /// <summary>Moves the waiting frames to <see cref="Frames"/>, and returns how many they are.</summary>
    public int Drain(long nowMs)
    {
        int frameCount = 0;
        if (_isMisaligned)
        {
            Realign(nowMs);
        }
        else if (isConfigured)
        {
            frameCount = ReadFifo(nowMs);
        }

        if (frameCount > 0)
        {
            // A live chip's noise changes the low bytes. A frozen one looks just like a motionless wearer otherwise.
            byte[] frames = Frames;
            int fingerprint = frames[1] | (frames[5] << 8) | (frames[9] << 16);
            if (fingerprint != _lastFingerprint && _hasFingerprint)
            {
                IsAlive = true;
                dueMs = nowMs + SilenceLimitMs;
            }

            _lastFingerprint = fingerprint;
            _hasFingerprint = true;
        }

        if (nowMs >= dueMs)
        {
            _isMisaligned = false;
            Recover(nowMs);
        }

        return IsAlive ? frameCount : 0;
    }

    /// <summary>Leaves only the accelerometer on, to raise the interrupt pin and hold it at the next movement.</summary>
    public bool ArmWakeOnMotion(ISensorBindings? bindings)
    {
        bindings?.ArmWakeOnMotion();

        // Should this fail half way, the silent FIFO has the chip set up afresh.
        return Set(UserControlRegister, 0)
            && Set(DisableAxesRegister, GyroscopeAxes)
            && Set(AccelerometerFilterRegister, Filter184Hz)
            && Set(InterruptPinRegister, LatchInterrupt | ExposeMagnetometer)
            && Set(InterruptEnableRegister, MotionInterrupt)
            && Set(MotionDetectionRegister, CompareWithLastSample)
            && Set(WakeThresholdRegister, WakeThresholdMg / MgPerWakeCount)
            && Set(WakeRateRegister, WakeRate31Hz)
            && Set(PowerRegister, LowPowerCycle)
            && Read(InterruptStatusRegister, _fifoCount, 1);
    }

    protected override bool Find() => IsAt(FirstAddress) || IsAt(SecondAddress);

    protected override bool Reset() => Write(PowerRegister, ResetChip);

    protected override bool Configure()
    {
        _hasFingerprint = false;
        return Set(PowerRegister, GyroscopeClock)
            && Set(GyroscopeFilterRegister, Filter41Hz)
            && Set(AccelerometerFilterRegister, Filter41Hz)
            && Set(GyroscopeRangeRegister, WidestRange)
            && Set(AccelerometerRangeRegister, WidestRange)
            && Set(RateDividerRegister, FramePeriodMs - 1)
            && Set(InterruptPinRegister, ExposeMagnetometer)
            && Set(FifoSourcesRegister, AccelerometerAndGyroscope)
            && Write(UserControlRegister, EnableFifo | ResetFifo);
    }

    private bool IsAt(int candidateAddress) =>
        Probe(candidateAddress, IdRegister) && ChipId is Mpu6500Id or Mpu9250Id or Mpu9255Id;

    private int ReadFifo(long nowMs)
    {
        if (!Bus.Read(address, FifoCountRegister, _fifoCount, 2))
        {
            BusErrors++;
            return 0;
        }

        int size = (_fifoCount[0] << 8) | _fifoCount[1];
        int frameCount = size / FrameSize;
        if (size > Frames.Length)
        {
            // The chip has dropped its oldest bytes, and not by whole frames.
            Overruns++;
        }
        else if (frameCount == 0 || Bus.Read(address, FifoDataRegister, Frames, frameCount * FrameSize))
        {
            return frameCount;
        }
        else
        {
            BusErrors++;
        }

        Realign(nowMs);
        return 0;
    }

    private void Realign(long nowMs)
    {
        HasLostFrames = true;
        _isMisaligned = !Write(UserControlRegister, EnableFifo | ResetFifo);

        // The loop may have stalled for longer than the silence limit, which is not the chip's fault.
        dueMs = _hasFingerprint ? nowMs + SilenceLimitMs : dueMs;
        _hasFingerprint = false;
    }
}
