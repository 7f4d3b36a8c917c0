using System;
using System.Device.I2c;
using Iot.Device.Bmxx80;
using Iot.Device.Bmxx80.FilteringMode;
using Iot.Device.Bmxx80.PowerMode;
using Iot.Device.Imu;

namespace Aed.Firmware.Drivers;

internal delegate I2cDevice I2cDeviceSource(int address);

/// <summary>The Mpu9250 and Bmxx80 bindings. The tests compile this file too, against dotnet/iot's originals of them.</summary>
internal sealed class SensorBindings(I2cDeviceSource deviceAt) : ISensorBindings
{
    private Mpu6500? _imu;

    public bool Start(int address, int chipId)
    {
        try
        {
            switch (chipId)
            {
                case ImuDriver.Mpu9250Id:
                    Configure(new Mpu9250(deviceAt(address), shouldDispose: false));
                    return true;
                case ImuDriver.Mpu6500Id:
                    Configure(new Mpu6500(deviceAt(address)));
                    return true;
                case BarometerDriver.Bmp280Id:
                    Configure(new Bmp280(deviceAt(address)));
                    return true;
                case BarometerDriver.Bme280Id:
                    Configure(new Bme280(deviceAt(address)) { HumiditySampling = Sampling.Skipped });
                    return true;
                default:
                    return false;
            }
        }
        catch (Exception failure)
        {
            // Mpu9250 gives up when only its magnetometer is silent.
            Console.WriteLine("The binding of chip 0x" + chipId.ToString("X2") + " failed: " + failure.Message);
            return false;
        }
    }

    public void ArmWakeOnMotion()
    {
        try
        {
            _imu?.SetWakeOnMotion(ImuDriver.WakeThresholdMg, AccelerometerLowPowerFrequency.Frequency31Dot25Hz);
        }
        catch (Exception failure)
        {
            Console.WriteLine("The binding could not arm wake-on-motion: " + failure.Message);
        }
    }

    private static void Configure(Bmx280Base barometer)
    {
        barometer.TemperatureSampling = Sampling.UltraLowPower;
        barometer.PressureSampling = Sampling.Standard;
        barometer.FilterMode = Bmx280FilteringMode.X4;
        barometer.StandbyTime = StandbyTime.Ms0_5;
        barometer.SetPowerMode(Bmx280PowerMode.Normal);
    }

    private void Configure(Mpu6500 imu)
    {
        // Before the range, which this setter would corrupt.
        imu.GyroscopeBandwidth = GyroscopeBandwidth.Bandwidth0041Hz;
        imu.GyroscopeRange = GyroscopeRange.Range2000Dps;

        // The binding's own value for 41 Hz switches the filter off.
        imu.AccelerometerBandwidth = (AccelerometerBandwidth)ImuDriver.Filter41Hz;
        imu.AccelerometerRange = AccelerometerRange.Range16G;
        imu.SampleRateDivider = ImuDriver.FramePeriodMs - 1;
        imu.FifoModes = FifoModes.Accelerometer | FifoModes.GyroscopeX | FifoModes.GyroscopeY | FifoModes.GyroscopeZ;
        _imu = imu;
    }
}
