using Aed.Emulation;
using Aed.Firmware.Drivers;
using Iot.Device.Bmxx80;
using Iot.Device.Bmxx80.PowerMode;
using Iot.Device.Imu;
using Iot.Device.Magnetometer;

namespace Aed.Device.Tests;

/// <summary>
/// Our drivers and our models could share a misreading of the datasheets, so dotnet/iot's drivers read the models too.
/// </summary>
public sealed class ChipModelTests
{
    private readonly SensorBus _bus = new();

    [Fact]
    public void The_barometer_model_gives_the_raw_values_of_the_worked_example()
    {
        (_bus.Barometer.PressurePa, _bus.Barometer.TemperatureC, _bus.Barometer.IsDithered) = (100653.27, 25.08248, false);
        _bus.Write(0x76, 0xF4, 0x27);
        _bus.AdvanceTo(0.1);

        var data = new byte[6];
        _bus.Read(0x76, 0xF7, data, data.Length);
        Assert.Equal(415148, (data[0] << 12) | (data[1] << 4) | (data[2] >> 4));
        Assert.Equal(519888, (data[3] << 12) | (data[4] << 4) | (data[5] >> 4));
    }

    [Theory]
    [InlineData(101325, 25)]
    [InlineData(62000, -15)]
    [InlineData(108000, 70)]
    public void Both_barometer_drivers_read_the_pressure_that_went_in(double pressurePa, double temperatureC)
    {
        (_bus.Barometer.PressurePa, _bus.Barometer.TemperatureC) = (pressurePa, temperatureC);
        using var theirs = new Bmp280(new BusDevice(_bus, 0x76));
        theirs.SetPowerMode(Bmx280PowerMode.Normal);
        _bus.AdvanceTo(1);
        Assert.True(theirs.TryReadTemperature(out var temperature));
        Assert.True(theirs.TryReadPressure(out var pressure));
        Assert.Equal(temperatureC, temperature.DegreesCelsius, 0.01);
        Assert.Equal(pressurePa, pressure.Pascals, 1.0);

        var ours = new BarometerDriver(_bus);
        for (int nowMs = 1000; nowMs < 2000; nowMs += 50)
        {
            _bus.AdvanceTo(nowMs / 1000.0);
            ours.Poll(nowMs);
        }

        Assert.Equal(pressurePa, ours.PressurePa, 0.4);
    }

    [Fact]
    public void The_official_driver_reads_the_motion_and_the_field_that_went_in()
    {
        _bus.Imu.MoveTo(0, 1.5, -9, 4, 0.5, -2, 3);
        _bus.Magnetometer.SetField(20, -5, -40);
        using var imu = new Mpu9250(new BusDevice(_bus, 0x68));
        imu.MagnetometerOutputBitMode = OutputBitMode.Output16bit;
        imu.MagnetometerMeasurementMode = MeasurementMode.ContinuousMeasurement100Hz;
        foreach (bool isWide in new[] { false, true })
        {
            imu.AccelerometerRange = isWide ? AccelerometerRange.Range16G : AccelerometerRange.Range02G;
            imu.GyroscopeRange = isWide ? GyroscopeRange.Range2000Dps : GyroscopeRange.Range0250Dps;
            _bus.AdvanceTo(isWide ? 0.2 : 0.1);
            Assert.InRange((imu.GetAccelerometer() - new System.Numerics.Vector3(1.5f, -9, 4)).Length(), 0, 0.02);
            Assert.InRange(
                ((imu.GetGyroscopeReading() * MathF.PI / 180) - new System.Numerics.Vector3(0.5f, -2, 3)).Length(), 0, 0.004);
        }

        // That driver leaves out the factory's sensitivity until it has calibrated, so it is applied here.
        var field = imu.ReadMagnetometerWithoutCorrection(waitForData: false);
        Assert.Equal(20, field.X * (178 + 128) / 256, 0.2);
        Assert.Equal(-5, field.Y * (176 + 128) / 256, 0.2);
        Assert.Equal(-40, field.Z * (165 + 128) / 256, 0.2);
    }
}
