using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>A self-test or a calibration. It watches the samples go by, so estimation never pauses for it.</summary>
internal sealed class RunningCheck(SensorCheck check, long startMs, Sampler sampler, Settings settings, Battery battery)
{
    private const int StillMs = 3000;
    private const int TurningMs = 20000;

    // Where each sensor's axes are among the watched channels.
    private const int Gyroscope = 3;
    private const int Field = 6;
    private const int Pressure = 9;
    private const int ChannelCount = 10;

    private const int StillAccelerationSpan = (int)(0.6f / RawFrame.Mps2PerCount);
    private const int StillRateSpan = (int)(0.05f / RawFrame.RadpsPerCount);
    private const int LargestGyroscopeOffset = (int)(0.35f / RawFrame.RadpsPerCount);
    private const int QuietPressureSpan = (int)(30 / RawFrame.PaPerCount);
    private const float GravityTolerance = 0.15f;

    // The weakest field on Earth is 22 µT, and a full turn spans twice the field on every axis alike.
    private const int LeastFieldSpan = (int)(40 / RawFrame.UtPerCount);
    private const int LeastSpanPercentOfWidest = 75;

    private readonly int[] _lowest = new int[ChannelCount];
    private readonly int[] _highest = new int[ChannelCount];
    private readonly int[] _motionSum = new int[Field];
    private int _sampleCount;
    private CheckFaults _faults;

    /// <summary>Called at each step. True when the check is ready to <see cref="Finish"/>.</summary>
    public bool Update(long nowMs)
    {
        Watch();
        return nowMs - startMs >= (check == SensorCheck.CalibrateMagnetometer ? TurningMs : StillMs);
    }

    public CheckFaults Finish() => check switch
    {
        SensorCheck.SelfTest => JudgeSelfTest(),
        SensorCheck.CalibrateGyroscope => CalibrateGyroscope(),
        _ => CalibrateMagnetometer(),
    };

    private static CheckFaults When(bool isFaulty, CheckFaults fault) => isFaulty ? fault : CheckFaults.None;

    private void Watch()
    {
        _faults |= When(!sampler.Imu.IsAlive, CheckFaults.ImuMissing)
            | When(!sampler.Barometer.IsAlive, CheckFaults.BarometerMissing)
            | When(!sampler.Magnetometer.IsAlive, CheckFaults.MagnetometerMissing);
        bool isFirst = ++_sampleCount == 1;
        for (int channel = 0; channel < ChannelCount; channel++)
        {
            int value = channel switch
            {
                < Field => sampler.LatestMotion(channel),
                < Pressure => sampler.Field[channel - Field],
                _ => sampler.Pressure,
            };
            _lowest[channel] = isFirst || value < _lowest[channel] ? value : _lowest[channel];
            _highest[channel] = isFirst || value > _highest[channel] ? value : _highest[channel];
            if (channel < Field)
            {
                _motionSum[channel] += value;
            }
        }
    }

    private int Span(int channel) => _highest[channel] - _lowest[channel];

    private float Mean(int channel) => (float)_motionSum[channel] / _sampleCount;

    private CheckFaults JudgeStillImu()
    {
        if ((_faults & CheckFaults.ImuMissing) != 0)
        {
            return CheckFaults.ImuMissing;
        }

        bool hasMoved = false;
        bool isOffsetLarge = false;
        float squares = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            hasMoved |= Span(axis) > StillAccelerationSpan || Span(Gyroscope + axis) > StillRateSpan;
            isOffsetLarge |= Numeric.Abs(Mean(Gyroscope + axis) + settings.GyroscopeOffset[axis]) > LargestGyroscopeOffset;
            squares += Mean(axis) * Mean(axis);
        }

        float gravityError = Numeric.Abs((Numeric.Sqrt(squares) * RawFrame.Mps2PerCount / Numeric.GravityMps2) - 1);
        return hasMoved
            ? CheckFaults.Moved
            : When(gravityError > GravityTolerance, CheckFaults.GravityWrong)
                | When(isOffsetLarge, CheckFaults.GyroscopeOffsetLarge);
    }

    private CheckFaults JudgeSelfTest()
    {
        bool shouldHaveMagnetometer = sampler.Imu.ChipId is ImuDriver.Mpu9250Id or ImuDriver.Mpu9255Id;
        bool hasBarometer = (_faults & CheckFaults.BarometerMissing) == 0;
        return JudgeStillImu()
            | (hasBarometer ? When(Span(Pressure) > QuietPressureSpan, CheckFaults.PressureNoisy) : CheckFaults.BarometerMissing)
            | When(shouldHaveMagnetometer, _faults & CheckFaults.MagnetometerMissing)
            | When(!settings.Save(), CheckFaults.FlashFailed)
            | When(battery.IsLow, CheckFaults.BatteryLow);
    }

    private CheckFaults CalibrateGyroscope()
    {
        CheckFaults found = JudgeStillImu();
        if (found != CheckFaults.None)
        {
            return found;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            settings.GyroscopeOffset[axis] += Bytes.Round(Mean(Gyroscope + axis), short.MinValue, short.MaxValue);
        }

        settings.IsGyroscopeCalibrated = true;
        return When(!settings.Save(), CheckFaults.FlashFailed);
    }

    private CheckFaults CalibrateMagnetometer()
    {
        if ((_faults & CheckFaults.MagnetometerMissing) != 0)
        {
            return CheckFaults.MagnetometerMissing;
        }

        int widest = 0;
        int narrowest = int.MaxValue;
        for (int channel = Field; channel < Pressure; channel++)
        {
            widest = Span(channel) > widest ? Span(channel) : widest;
            narrowest = Span(channel) < narrowest ? Span(channel) : narrowest;
        }

        if (narrowest < LeastFieldSpan || narrowest * 100 < widest * LeastSpanPercentOfWidest)
        {
            return CheckFaults.NotTurnedEnough;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            settings.FieldOffset[axis] += (_lowest[Field + axis] + _highest[Field + axis]) / 2;
        }

        settings.IsMagnetometerCalibrated = true;
        return When(!settings.Save(), CheckFaults.FlashFailed);
    }
}
