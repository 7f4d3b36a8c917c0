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

    /// <summary>The latest sample, with the latest pressure and field.</summary>
    public readonly RawFrame Sample = new();

    /// <summary>Keeps <see cref="Sample"/>'s motion up to date although it is not streamed.</summary>
    public bool IsWatched;

    /// <summary>Set when a working IMU's samples were lost, for the reader to clear.</summary>
    public bool HasOverrun;

    private readonly byte[] frame = new byte[RawFrame.Size];
    private long nextIndex;
    private int phase;
    private bool isStreaming;
    private bool isPressureWaiting;
    private bool isFieldWaiting;
    private int lastAx;
    private int lastAy;
    private int lastAz;
    private int lastGx;
    private int lastGy;
    private int lastGz;

    public bool IsStreaming => isStreaming;

    /// <summary>The stream opens with the sample just taken, which gives a replay the time that its first step starts from.</summary>
    public void StartStream()
    {
        isStreaming = true;
        Sample.HasPressure = false;
        Sample.HasField = false;
        Sample.Motion[0] = Imu.IsAlive ? Saturate(lastAx) : RawFrame.NoMotion;
        Sample.Motion[1] = Saturate(lastAy);
        Sample.Motion[2] = Saturate(lastAz);
        Sample.Motion[3] = Saturate(lastGx);
        Sample.Motion[4] = Saturate(lastGy);
        Sample.Motion[5] = Saturate(lastGz);
        Publish(nextIndex - 1);
    }

    public void StopStream() => isStreaming = false;

    public void Run(long nowMs)
    {
        int frameCount = Imu.Drain(nowMs);
        long dueIndex = nowMs * Gatt.SampleRateHz / 1000;
        int lag = (int)(dueIndex - nextIndex) - frameCount;
        if (Imu.HasLostFrames || !Imu.IsAlive || lag > MaxLag)
        {
            Bridge(dueIndex - frameCount, nowMs);
            lag = 0;
        }

        Resample(frameCount, NominalStride - (lag * StridePerLag));

        // Read now, this pressure is of the same moment as the first sample of the next burst.
        if (Barometer.Poll(nowMs))
        {
            Sample.Pressure = (int)((Barometer.PressurePa / RawFrame.PaPerCount) + 0.5);
            isPressureWaiting = true;
        }
    }

    public void PollMagnetometer(long nowMs)
    {
        if (Imu.IsAlive && Magnetometer.Poll(nowMs))
        {
            Sample.Field[0] = Saturate(Magnetometer.X - settings.FieldOffset[0]);
            Sample.Field[1] = Saturate(Magnetometer.Y - settings.FieldOffset[1]);
            Sample.Field[2] = Saturate(Magnetometer.Z - settings.FieldOffset[2]);
            isFieldWaiting = true;
        }
    }

    private static short Saturate(int count) =>
        (short)(count > short.MaxValue ? short.MaxValue : count < -short.MaxValue ? -short.MaxValue : count);

    // The hottest code on the device, so its axes are written out: a loop over them would cost half as much again.
    private void Resample(int frameCount, int stride)
    {
        byte[] bytes = Imu.Frames;
        short[] motion = Sample.Motion;
        int[] offset = settings.GyroscopeOffset;
        AltitudeEstimator estimator = locator.Estimator;
        int at = phase;
        for (int i = 0, end = frameCount * ImuDriver.FrameSize; i < end; i += ImuDriver.FrameSize)
        {
            int ax = (short)((bytes[i] << 8) | bytes[i + 1]);
            int ay = (short)((bytes[i + 2] << 8) | bytes[i + 3]);
            int az = (short)((bytes[i + 4] << 8) | bytes[i + 5]);
            int gx = (short)((bytes[i + 6] << 8) | bytes[i + 7]) - offset[0];
            int gy = (short)((bytes[i + 8] << 8) | bytes[i + 9]) - offset[1];
            int gz = (short)((bytes[i + 10] << 8) | bytes[i + 11]) - offset[2];

            // "at" runs from -OneFrame at the frame before to zero at this one. Dividing rounds without bias.
            for (; at <= 0; at += stride)
            {
                int sampleAx = ax + ((ax - lastAx) * at / OneFrame);
                int sampleAy = ay + ((ay - lastAy) * at / OneFrame);
                int sampleAz = az + ((az - lastAz) * at / OneFrame);
                int sampleGx = gx + ((gx - lastGx) * at / OneFrame);
                int sampleGy = gy + ((gy - lastGy) * at / OneFrame);
                int sampleGz = gz + ((gz - lastGz) * at / OneFrame);

                // One test for a rate that its offset has pushed past 16 bits, or an acceleration equal to NoMotion.
                if ((((sampleGx + 0x8000) | (sampleGy + 0x8000) | (sampleGz + 0x8000) | (sampleAx + 0x7FFF)) >> 16) != 0)
                {
                    sampleAx = Saturate(sampleAx);
                    sampleGx = Saturate(sampleGx);
                    sampleGy = Saturate(sampleGy);
                    sampleGz = Saturate(sampleGz);
                }

                if (isFieldWaiting && !isPressureWaiting)
                {
                    AddField();
                }

                estimator.AddMotion(
                    PeriodS,
                    sampleAx * RawFrame.Mps2PerCount,
                    sampleAy * RawFrame.Mps2PerCount,
                    sampleAz * RawFrame.Mps2PerCount,
                    sampleGx * RawFrame.RadpsPerCount,
                    sampleGy * RawFrame.RadpsPerCount,
                    sampleGz * RawFrame.RadpsPerCount);
                if (isPressureWaiting)
                {
                    AddPressure();
                }

                if (isStreaming || IsWatched)
                {
                    motion[0] = (short)sampleAx;
                    motion[1] = (short)sampleAy;
                    motion[2] = (short)sampleAz;
                    motion[3] = (short)sampleGx;
                    motion[4] = (short)sampleGy;
                    motion[5] = (short)sampleGz;
                    Publish(nextIndex);
                }

                nextIndex++;
            }

            at -= OneFrame;
            lastAx = ax;
            lastAy = ay;
            lastAz = az;
            lastGx = gx;
            lastGy = gy;
            lastGz = gz;
        }

        phase = at;
    }

    /// <summary>Accounts for the samples that the IMU did not give, so that the estimator's time stays the crystal's.</summary>
    private void Bridge(long endIndex, long nowMs)
    {
        HasOverrun |= Imu.IsAlive;
        Imu.HasLostFrames = false;

        // The next sample is the next frame itself, as there is no frame before it to interpolate from.
        phase = 0;
        if (nowMs < StartUpMs)
        {
            nextIndex = endIndex;
            return;
        }

        Sample.Motion[0] = RawFrame.NoMotion;
        for (; nextIndex < endIndex; nextIndex++)
        {
            locator.Estimator.AdvanceWithoutMotion(PeriodS);
            if (isPressureWaiting)
            {
                AddPressure();
            }

            Publish(nextIndex);
        }
    }

    private void AddPressure()
    {
        isPressureWaiting = false;
        Sample.HasPressure = true;
        locator.Estimator.AddPressure(Sample.Pressure * RawFrame.PaPerCount);
    }

    // Never with a pressure, because a raw frame has room for only one of them.
    private void AddField()
    {
        short[] field = Sample.Field;
        isFieldWaiting = false;
        Sample.HasField = true;
        locator.Estimator.AddMagneticField(
            field[0] * RawFrame.UtPerCount, field[1] * RawFrame.UtPerCount, field[2] * RawFrame.UtPerCount);
    }

    private void Publish(long index)
    {
        RawFrame sample = Sample;
        if (isStreaming)
        {
            sample.Index = (int)index;
            sample.IsInStance = locator.Estimate.IsInStance;
            sample.Encode(frame);
            radio.Notify(Characteristic.Raw, frame);
        }

        sample.HasPressure = false;
        sample.HasField = false;
    }
}
