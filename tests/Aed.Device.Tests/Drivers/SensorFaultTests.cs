using System.Numerics;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class SensorFaultTests : IDisposable
{
    private const int Missing = ConditionBits.ImuMissing | ConditionBits.BarometerMissing;

    private static readonly Vector3 Force = new(3, -4, 8.436f);

    private readonly Bench _bench = Bench.AtRest(Force);

    private SensorBus Bus => _bench.Wearable.Bus;

    [Theory]
    [InlineData(0x68, 0x71, 0x76, 0x58)]
    [InlineData(0x69, 0x73, 0x77, 0x60)]
    public void Each_chip_is_found_at_either_address(int imuAddress, int imuId, int barometerAddress, int barometerId)
    {
        (Bus.Imu.Address, Bus.Imu.ChipId, Bus.Barometer.Address, Bus.Barometer.ChipId) =
            (imuAddress, imuId, barometerAddress, barometerId);
        var info = _bench.Run(2).Connect().Info;

        Assert.Equal((imuId, 0x48, barometerId), (info.ImuId, info.MagnetometerId, info.BarometerId));
        Assert.False(_bench.Shows(Missing));
        Assert.Equal(0, _bench.Status.BusErrors);
    }

    [Fact]
    public void The_common_fake_without_a_magnetometer_works_and_says_what_it_is()
    {
        (Bus.Imu.ChipId, Bus.Magnetometer.IsUnplugged) = (0x70, true);
        _bench.Run(2).Connect().Send(ControlWrite.RunCheck(SensorCheck.SelfTest)).Run(12);

        Assert.Equal((0x70, 0), (_bench.Info.ImuId, _bench.Info.MagnetometerId));
        Assert.False(_bench.Shows(Missing));
        Assert.Equal((CheckFaults.None, 0), (_bench.Status.CheckFaults, _bench.Status.BusErrors));
    }

    [Fact]
    public void Unknown_chips_are_named_but_not_believed()
    {
        (Bus.Imu.ChipId, Bus.Barometer.ChipId) = (0x68, 0x55);
        var info = _bench.Run(3).Connect().Info;

        Assert.Equal((0x68, 0x55), (info.ImuId, info.BarometerId));
        Assert.Equal(Missing, _bench.Latest.Conditions & Missing);
    }

    [Fact]
    public void A_barometer_with_blank_trim_counts_as_missing()
    {
        Bus.Barometer.HasBlankTrim = true;
        Assert.Equal(ConditionBits.BarometerMissing, _bench.Run(5).Latest.Conditions & Missing);
    }

    [Fact]
    public void The_plausible_pressure_of_a_barometer_that_never_measured_is_not_used()
    {
        Bus.Barometer.IsBroken = true;
        var samples = Stream(8);

        Assert.DoesNotContain(samples, sample => sample.HasPressure);
        Assert.True(_bench.Shows(ConditionBits.BarometerMissing));
    }

    [Theory]
    [InlineData("imu", "frozen")]
    [InlineData("imu", "reset")]
    [InlineData("barometer", "frozen")]
    [InlineData("barometer", "reset")]
    [InlineData("magnetometer", "frozen")]
    [InlineData("magnetometer", "reset")]
    public void A_chip_that_freezes_or_loses_its_settings_is_restarted(string name, string fault)
    {
        var samples = Stream(1);
        var chip = name == "imu" ? Bus.Imu : name == "barometer" ? Bus.Barometer : (ChipModel)Bus.Magnetometer;
        chip.IsFrozen = true;
        if (fault == "reset")
        {
            chip.Reset();
        }

        _bench.Run(4);
        AssertSound(samples);
        Assert.False(_bench.Shows(Missing));
        Assert.InRange(_bench.Status.SensorRestarts, 1, 2);
        Assert.Contains(samples[^37..], sample => sample.HasField);
    }

    [Fact]
    public void An_IMU_that_stays_frozen_is_reported_missing_without_a_break()
    {
        _bench.Run(2).Connect();
        Bus.Imu.IsBroken = true;
        _bench.Run(1).Readings.Clear();

        Assert.All(_bench.Run(10).Readings, reading => Assert.Equal(ConditionBits.ImuMissing, reading.Conditions & Missing));
        Assert.Equal(50, _bench.Readings.Count);
    }

    [Fact]
    public void Chips_that_drop_off_the_bus_are_flagged_and_taken_back()
    {
        var samples = Stream(1);
        Bus.Imu.IsUnplugged = Bus.Barometer.IsUnplugged = true;
        _bench.RunUntil(() => (_bench.Latest.Conditions & Missing) == Missing, 2.5);
        Bus.Imu.IsUnplugged = Bus.Barometer.IsUnplugged = false;
        _bench.RunUntil(() => !_bench.Shows(Missing), 2);

        AssertSound(samples);
        Assert.Contains(samples, sample => !sample.HasMotion);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(23)]
    [InlineData(101)]
    public void Failed_transfers_are_counted_and_never_pass_for_data(int failEvery)
    {
        var samples = Stream(1);
        Bus.FailEvery = failEvery;
        _bench.Run(20);
        Bus.FailEvery = 0;
        _bench.Run(3);

        AssertSound(samples);
        Assert.True(_bench.Status.BusErrors > 5);
        Assert.False(_bench.Shows(Missing));
    }

    [Fact]
    public void A_failure_at_any_transfer_of_the_start_up_only_delays_it()
    {
        for (int failAt = 1; failAt <= 70; failAt++)
        {
            using var booting = Bench.AtRest(Force);
            booting.Wearable.Bus.FailEvery = 1000;
            booting.Wearable.Bus.Transfers = 1000 - failAt;
            Assert.False(booting.Run(3).Shows(Missing), $"Transfer {failAt} failed.");
        }
    }

    [Theory]
    [InlineData(0.45, 0)]
    [InlineData(0.7, 1)]
    [InlineData(3, 1)]
    public void A_stalled_loop_loses_nothing_until_the_FIFO_overflows_and_then_says_so(double stallS, int overruns)
    {
        var samples = Stream(1);
        _bench.Wearable.Stall(stallS);
        _bench.Run(6);

        AssertSound(samples);
        Assert.Equal((overruns, 0), (_bench.Status.FifoOverruns, _bench.Status.SensorRestarts));
        Assert.Equal(overruns > 0, _bench.Readings.Any(reading => (reading.Conditions & ConditionBits.Overrun) != 0));
        Assert.Equal(overruns > 0, samples.Any(sample => !sample.HasMotion));
    }

    [Fact]
    public void Start_up_does_not_depend_on_what_an_earlier_program_left_in_the_chips()
    {
        // The IMU's own I2C master hides the magnetometer, the ranges are narrow, and the FIFO is full of other frames.
        Bus.Write(0x68, 0x6A, 0x60);
        Bus.Write(0x68, 0x23, 0xF8);
        Bus.AdvanceTo(0.04);
        var samples = Stream(2);

        AssertSound(samples);
        Assert.Contains(samples, sample => sample.HasField);
    }

    [Fact]
    public void The_device_reports_its_load()
    {
        _bench.Wearable.Board.StepCostUs = 15000;
        Assert.Equal(30, _bench.Run(7).Connect().Status.LoadPercent);
    }

    [Theory]
    [InlineData(4250, 100, false)]
    [InlineData(3820, 45, false)]
    [InlineData(3500, 3, true)]
    [InlineData(0, StatusFrame.UnknownBattery, false)]
    public void The_battery_is_reported_by_its_voltage(int millivolts, int percent, bool isLow)
    {
        _bench.Wearable.Board.BatteryMv = millivolts;
        _bench.Reboot().Connect();

        Assert.Equal((percent, isLow), (_bench.Status.BatteryPercent, _bench.Shows(ConditionBits.BatteryLow)));
        Assert.InRange(_bench.Read(Gatt.BatteryLevel).Single(), 0, 100);
    }

    [Fact]
    public void With_a_dead_IMU_the_barometer_still_follows_a_climb()
    {
        using var climber = new Bench(new Route().Stand(10).Storey(3.2).Storey(3.2).Stand(20));
        climber.Run(8).Wearable.Bus.Imu.IsUnplugged = true;

        Assert.Equal(6.4, climber.Run(60).Latest.HeightM, 1.0);
        Assert.True(climber.Shows(ConditionBits.ImuMissing));
    }

    public void Dispose() => _bench.Dispose();

    /// <summary>Every sample is accounted for, and each value is the true one.</summary>
    private static void AssertSound(List<RawFrame> samples)
    {
        Assert.Equal(Enumerable.Range(samples[0].Index, samples.Count), samples.Select(sample => sample.Index));
        foreach (var sample in samples)
        {
            var force = new Vector3(sample.Motion[0], sample.Motion[1], sample.Motion[2]) * RawFrame.Mps2PerCount;
            var field = new Vector3(sample.Field[0], sample.Field[1], sample.Field[2]) * RawFrame.UtPerCount;
            Assert.True(!sample.HasMotion || Vector3.Distance(force, Force) < 0.02);
            Assert.All(sample.Motion[3..], rate => Assert.InRange(rate, -1, 1));
            Assert.True(!sample.HasPressure || Math.Abs((sample.Pressure * RawFrame.PaPerCount) - 100000) < 0.5);
            Assert.True(!sample.HasField || Vector3.Distance(field, new Vector3(20, -5, -40)) < 0.4);
        }
    }

    private List<RawFrame> Stream(double seconds)
    {
        // Room for the burst of frames that accounts for a gap.
        _bench.Wearable.Radio.NotificationsPerStep = 1000;
        var samples = _bench.Run(1.5).Connect().StreamRaw();
        _bench.Run(seconds);
        return samples;
    }
}
