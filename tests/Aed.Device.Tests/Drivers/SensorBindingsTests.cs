using Aed.Emulation;
using Aed.Firmware.Application;
using Aed.Firmware.Drivers;

namespace Aed.Device.Tests;

/// <summary>The board's use of the official bindings, run on dotnet/iot's originals of them and on the chip models.</summary>
public sealed class SensorBindingsTests
{
    private const int ImuReset = 0x6B;

    private readonly SensorBus _bus = new();
    private readonly SensorBindings _bindings;
    private readonly WatchedBus _driversBus;

    public SensorBindingsTests()
    {
        _bindings = new SensorBindings(address => new BusDevice(_bus, address));
        _driversBus = new WatchedBus(_bus);
        _bus.Imu.MoveTo(0, 0, 0, 9.8, 0, 0, 0);
    }

    [Theory]
    [InlineData(BarometerDriver.Bmp280Id)]
    [InlineData(BarometerDriver.Bme280Id)]
    public void The_binding_leaves_the_barometers_driver_nothing_to_set(int chipId)
    {
        _bus.Barometer.ChipId = chipId;
        var driver = new BarometerDriver(_driversBus);
        driver.Start(_bindings);
        RunForASecond(nowMs => driver.Poll(nowMs));

        Assert.Equal(_bus.Barometer.PressurePa, driver.PressurePa, 0.4);
        Assert.Empty(_driversBus.WrittenRegisters);
    }

    [Theory]
    [InlineData(ImuDriver.Mpu9250Id)]
    [InlineData(ImuDriver.Mpu6500Id)]
    public void The_IMUs_driver_adds_only_what_the_binding_cannot_do(int chipId)
    {
        const int AccelerometerFilter = 0x1D, InterruptPin = 0x37, FifoSwitch = 0x6A;
        _bus.Imu.ChipId = chipId;
        var driver = StartImu();
        Assert.Equal([InterruptPin, FifoSwitch], _driversBus.WrittenRegisters);

        _driversBus.WrittenRegisters.Clear();
        Assert.True(driver.ArmWakeOnMotion(_bindings));
        Assert.Equal([FifoSwitch, AccelerometerFilter, InterruptPin], _driversBus.WrittenRegisters);

        _bus.AdvanceTo(2);
        Assert.False(_bus.Imu.IsInterruptHigh);
        _bus.Imu.MoveTo(2, 2, 0, 9.8, 0, 0, 0);
        _bus.AdvanceTo(3);
        Assert.True(_bus.Imu.IsInterruptHigh);
    }

    [Theory]
    [InlineData(ImuDriver.Mpu9255Id, false)]
    [InlineData(ImuDriver.Mpu9250Id, true)]
    public void The_driver_alone_starts_a_chip_that_the_binding_refuses(int chipId, bool isMagnetometerSilent)
    {
        (_bus.Imu.ChipId, _bus.Magnetometer.IsUnplugged) = (chipId, isMagnetometerSilent);

        Assert.True(StartImu().ArmWakeOnMotion(_bindings));
        Assert.Equal(ImuReset, _driversBus.WrittenRegisters[0]);
    }

    [Fact]
    public void The_loop_takes_all_three_sensors_over_from_the_bindings()
    {
        var board = new VirtualBoard(1);
        var loop = new DeviceLoop(board, _driversBus, new VirtualPeripheral(), new VirtualFlash(), _bindings);
        RunForASecond(nowMs =>
        {
            board.ClockUs = nowMs * 1000;
            loop.Step();
        });

        var sampler = loop.Parts.Sampler;
        Assert.True(sampler.Imu.IsAlive && sampler.Barometer.IsAlive && sampler.Magnetometer.IsAlive);
        Assert.DoesNotContain(ImuReset, _driversBus.WrittenRegisters);
    }

    private ImuDriver StartImu()
    {
        var driver = new ImuDriver(_driversBus);
        driver.Start(_bindings);
        RunForASecond(nowMs => driver.Drain(nowMs));
        Assert.True(driver.IsAlive);
        return driver;
    }

    private void RunForASecond(Action<long> step)
    {
        for (int nowMs = 0; nowMs <= 1000; nowMs += 50)
        {
            _bus.AdvanceTo(nowMs / 1000.0);
            step(nowMs);
        }
    }

    private sealed class WatchedBus(II2cBus bus) : II2cBus
    {
        public List<int> WrittenRegisters { get; } = [];

        public bool Read(int address, int register, byte[] buffer, int count) => bus.Read(address, register, buffer, count);

        public bool Write(int address, int register, int value)
        {
            WrittenRegisters.Add(register);
            return bus.Write(address, register, value);
        }
    }
}
