using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Turns the IMU's frames into samples at 74 Hz by the processor's crystal, and gives each to the estimator and the raw
/// stream. Samples are rounded to counts first, so the stream carries exactly what the estimator took in.
/// </summary>
internal sealed class Sampler(II2cBus bus, IPeripheral radio, Settings settings, Locator locator)
{
    /// <summary>By this time sound sensors are delivering, and a missing one is a fault.</summary>
    public const int StartUpMs = 800;

    private const float PeriodS = 1f / Gatt.SampleRateHz;

    // Times between frames are fractions of this.
    private const int FrameBits = 12;
    private const int OneFrame = 1 << FrameBits;
    private const int NominalStride = OneFrame * 1000 / (ImuDriver.FramePeriodMs * Gatt.SampleRateHz);

    // Each sample of lag behind the crystal speeds the output up by 0.2%, which absorbs the error of the IMU's clock.
    private const int StridePerLag = 8;
    private const int MaxLag = 25;

    public readonly ImuDriver Imu = new(bus);
    public readonly BarometerDriver Barometer = new(bus);
    public readonly MagnetometerDriver Magnetometer = new(bus);

    /// <summary>The latest field and pressure, in the counts of a <see cref="RawFrame"/>.</summary>
    public readonly short[] Field = new short[3];

    public int Pressure;

    public bool IsStreaming;

    /// <summary>Set when a working IMU's samples were lost, for the reader to clear.</summary>
    public bool HasOverrun;

    private readonly byte[] _frame = new byte[RawFrame.Size];

    // Wraps after a year, so it is only ever subtracted from.
    private int _nextIndex;
    private int _phase;
    private bool _isPressureWaiting;
    private bool _isFieldWaiting;
    private int _lastAx;
    private int _lastAy;
    private int _lastAz;
    private int _lastGx;
    private int _lastGy;
    private int _lastGz;

    /// <summary>The latest acceleration x, y, z and angular rate x, y, z, by number from 0 to 5.</summary>
    public int LatestMotion(int channel) => channel switch
    {
        0 => _lastAx,
        1 => _lastAy,
        2 => _lastAz,
        3 => _lastGx,
        4 => _lastGy,
        _ => _lastGz,
    };

    /// <summary>
    /// The stream opens with the sample just taken, which gives a replay the time that its first step starts from.
    /// </summary>
    public void StartStream()
    {
        IsStreaming = true;
        int ax = Imu.IsAlive ? Saturate(_lastAx) : RawFrame.NoMotion;
        RawFrame.Encode(
            _frame, _nextIndex - 1, false, ax, _lastAy, _lastAz, Saturate(_lastGx), Saturate(_lastGy), Saturate(_lastGz));
        radio.Notify(Characteristic.Raw, _frame);
    }

    public void Run(long nowMs)
    {
        int frameCount = Imu.Drain(nowMs);
        int dueIndex = (int)(nowMs * Gatt.SampleRateHz / 1000);
        int lag = dueIndex - _nextIndex - frameCount;
        if (Imu.HasLostFrames || !Imu.IsAlive || lag > MaxLag)
        {
            Bridge(dueIndex - frameCount, nowMs);
            lag = 0;
        }

        Resample(frameCount, NominalStride - (lag * StridePerLag));

        // Read now, this pressure is of the same moment as the first sample of the next burst.
        if (Barometer.Poll(nowMs))
        {
            Pressure = (int)((Barometer.PressurePa / RawFrame.PaPerCount) + 0.5);
            _isPressureWaiting = true;
        }
    }

    public void PollMagnetometer(long nowMs)
    {
        if (Imu.IsAlive && Magnetometer.Poll(nowMs))
        {
            Field[0] = Saturate(Magnetometer.X - settings.FieldOffset[0]);
            Field[1] = Saturate(Magnetometer.Y - settings.FieldOffset[1]);
            Field[2] = Saturate(Magnetometer.Z - settings.FieldOffset[2]);
            _isFieldWaiting = true;
        }
    }

    private static short Saturate(int count) =>
        (short)(count > short.MaxValue ? short.MaxValue : count < -short.MaxValue ? -short.MaxValue : count);

    // The hottest code on the device, so its axes are written out: a loop over them would cost half as much again.
    private void Resample(int frameCount, int stride)
    {
        byte[] bytes = Imu.Frames;
        int[] offset = settings.GyroscopeOffset;
        int offsetX = offset[0], offsetY = offset[1], offsetZ = offset[2];
        AltitudeEstimator estimator = locator.Estimator;
        int at = _phase;
        for (int i = 0, end = frameCount * ImuDriver.FrameSize; i < end; i += ImuDriver.FrameSize)
        {
            int ax = (short)((bytes[i] << 8) | bytes[i + 1]);
            int ay = (short)((bytes[i + 2] << 8) | bytes[i + 3]);
            int az = (short)((bytes[i + 4] << 8) | bytes[i + 5]);
            int gx = (short)((bytes[i + 6] << 8) | bytes[i + 7]) - offsetX;
            int gy = (short)((bytes[i + 8] << 8) | bytes[i + 9]) - offsetY;
            int gz = (short)((bytes[i + 10] << 8) | bytes[i + 11]) - offsetZ;

            // "at" runs from -OneFrame at the frame before to zero at this one. Dividing rounds without bias.
            for (; at <= 0; at += stride)
            {
                int sampleAx = ax + ((ax - _lastAx) * at / OneFrame);
                int sampleAy = ay + ((ay - _lastAy) * at / OneFrame);
                int sampleAz = az + ((az - _lastAz) * at / OneFrame);
                int sampleGx = gx + ((gx - _lastGx) * at / OneFrame);
                int sampleGy = gy + ((gy - _lastGy) * at / OneFrame);
                int sampleGz = gz + ((gz - _lastGz) * at / OneFrame);

                // One test for a rate that its offset has pushed past 16 bits, or an acceleration equal to NoMotion.
                if ((((sampleGx + 0x8000) | (sampleGy + 0x8000) | (sampleGz + 0x8000) | (sampleAx + 0x7FFF)) >> 16) != 0)
                {
                    sampleAx = Saturate(sampleAx);
                    sampleGx = Saturate(sampleGx);
                    sampleGy = Saturate(sampleGy);
                    sampleGz = Saturate(sampleGz);
                }

                // A raw frame has room for a field or a pressure, so a field waits for a sample without one.
                bool hasPressure = _isPressureWaiting;
                bool hasField = _isFieldWaiting && !hasPressure;
                if (hasField)
                {
                    AddField();
                }

                estimator.AddBoundedMotion(
                    PeriodS,
                    sampleAx * RawFrame.Mps2PerCount,
                    sampleAy * RawFrame.Mps2PerCount,
                    sampleAz * RawFrame.Mps2PerCount,
                    sampleGx * RawFrame.RadpsPerCount,
                    sampleGy * RawFrame.RadpsPerCount,
                    sampleGz * RawFrame.RadpsPerCount);
                if (IsStreaming)
                {
                    bool isInStance = estimator.Estimate.IsInStance;
                    RawFrame.Encode(_frame, _nextIndex, isInStance, sampleAx, sampleAy, sampleAz, sampleGx, sampleGy, sampleGz);
                    if (hasPressure)
                    {
                        RawFrame.AttachPressure(_frame, Pressure);
                    }
                    else if (hasField)
                    {
                        RawFrame.AttachField(_frame, Field);
                    }

                    radio.Notify(Characteristic.Raw, _frame);
                }

                if (hasPressure)
                {
                    _isPressureWaiting = false;
                    estimator.AddPressure(Pressure * RawFrame.PaPerCount);
                }

                _nextIndex++;
            }

            at -= OneFrame;
            _lastAx = ax;
            _lastAy = ay;
            _lastAz = az;
            _lastGx = gx;
            _lastGy = gy;
            _lastGz = gz;
        }

        _phase = at;
    }

    /// <summary>Accounts for the samples that the IMU did not give, so that the estimator's time stays the crystal's.</summary>
    private void Bridge(int endIndex, long nowMs)
    {
        HasOverrun |= Imu.IsAlive;
        Imu.HasLostFrames = false;

        // The next sample is the next frame itself, as there is no frame before it to interpolate from.
        _phase = 0;
        if (nowMs < StartUpMs)
        {
            _nextIndex = endIndex;
            return;
        }

        // A stall must not put off the alarm of a wearer who was lying still, and a dead IMU cannot vouch for anyone.
        Estimate estimate = locator.Estimate;
        if ((estimate.MotionlessS > 0 || !Imu.IsAlive) && endIndex - _nextIndex > 0)
        {
            estimate.MotionlessS += (endIndex - _nextIndex) * PeriodS;
        }

        for (; endIndex - _nextIndex > 0; _nextIndex++)
        {
            locator.Estimator.AdvanceWithoutMotion(PeriodS);
            RawFrame.Encode(_frame, _nextIndex, false, RawFrame.NoMotion, 0, 0, 0, 0, 0);
            if (_isPressureWaiting)
            {
                _isPressureWaiting = false;
                locator.Estimator.AddPressure(Pressure * RawFrame.PaPerCount);
                RawFrame.AttachPressure(_frame, Pressure);
            }

            if (IsStreaming)
            {
                radio.Notify(Characteristic.Raw, _frame);
            }
        }
    }

    private void AddField()
    {
        _isFieldWaiting = false;
        locator.Estimator.AddMagneticField(
            Field[0] * RawFrame.UtPerCount, Field[1] * RawFrame.UtPerCount, Field[2] * RawFrame.UtPerCount);
    }
}
