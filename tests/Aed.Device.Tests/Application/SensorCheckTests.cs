using System.Numerics;
using Aed.Firmware.Protocol;
using Aed.Recordings;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class SensorCheckTests
{
    [Fact]
    public void A_sound_device_with_datasheet_noise_passes_its_self_test_and_chirps()
    {
        using var bench = new Bench(new Route().OnDesk(60));
        bench.Run(15).Connect().Send(ControlWrite.RunCheck(SensorCheck.SelfTest));
        Assert.Equal(CommandResult.Busy, bench.Try(ControlWrite.RunCheck(SensorCheck.CalibrateGyroscope)));
        bench.RunUntil(() => bench.Wearable.Board.IsBuzzing, 4);

        var status = bench.Status;
        Assert.Equal((SensorCheck.SelfTest, false, CheckFaults.None), (status.Check, status.IsCheckRunning, status.CheckFaults));
    }

    [Fact]
    public void The_self_test_names_each_fault()
    {
        using var offset = new Bench(Steady(new Sample(0, new Vector3(0, 0, 9.8f), new Vector3(0, 0.5f, 0))));
        Assert.Equal(
            CheckFaults.GyroscopeOffsetLarge | CheckFaults.BarometerMissing | CheckFaults.MagnetometerMissing,
            Outcome(offset, SensorCheck.SelfTest));

        using var worn = Bench.AtRest();
        (worn.Wearable.Flash.IsReadOnly, worn.Wearable.Board.BatteryMv, worn.Wearable.Bus.Imu.IsUnplugged) = (true, 3450, true);
        Assert.Equal(
            CheckFaults.ImuMissing | CheckFaults.FlashFailed | CheckFaults.BatteryLow,
            Outcome(worn.Reboot(), SensorCheck.SelfTest));

        using var weak = new Bench(Steady(new Sample(0, new Vector3(0, 0, 4.9f), Vector3.Zero, Vector3.One)));
        Assert.Equal(CheckFaults.GravityWrong | CheckFaults.BarometerMissing, Outcome(weak, SensorCheck.SelfTest));
    }

    [Fact]
    public void Calibration_removes_the_gyroscopes_offset_for_good_without_touching_the_chip()
    {
        using var bench = new Bench(Steady(new Sample(0, new Vector3(0, 0, 9.8f), new Vector3(0.05f, -0.1f, 0.02f))));
        Assert.Equal(CheckFaults.None, Outcome(bench, SensorCheck.CalibrateGyroscope));
        Assert.Equal(CheckFaults.None, Outcome(bench.Disconnect(), SensorCheck.CalibrateGyroscope));
        Assert.Equal(0, bench.Status.SensorRestarts);

        var samples = bench.Reboot().Connect().StreamRaw();
        Assert.True(bench.Run(1).Info.IsGyroscopeCalibrated);
        Assert.All(samples[^1].Motion[3..], count => Assert.InRange(count, -2, 2));
    }

    [Fact]
    public void Calibrations_refuse_the_wrong_handling()
    {
        using var walker = new Bench(new Route().Walk(100));
        Assert.Equal(CheckFaults.Moved, Outcome(walker, SensorCheck.CalibrateGyroscope));
        Assert.Equal(CheckFaults.NotTurnedEnough, Outcome(walker.Disconnect(), SensorCheck.CalibrateMagnetometer));
        Assert.False(walker.Info.IsGyroscopeCalibrated || walker.Info.IsMagnetometerCalibrated);
    }

    [Fact]
    public void Turning_the_device_finds_a_magnetic_offset_larger_than_the_Earths_field()
    {
        var offsetUt = new Vector3(90, -70, 120);
        using var bench = new Bench(Steady(new Sample(0, new Vector3(0, 0, 9.8f))).Select(sample => sample with
        {
            MagneticFieldUt = offsetUt + Vector3.Transform(
                new Vector3(0, 0, 48),
                Quaternion.CreateFromYawPitchRoll((float)sample.TimeS * 2.3f, (float)sample.TimeS * 0.37f, 0)),
        }));
        Assert.Equal(CheckFaults.None, Outcome(bench, SensorCheck.CalibrateMagnetometer));

        var samples = bench.StreamRaw();
        bench.Run(5);
        var fields = samples.Where(sample => sample.HasField)
            .Select(sample => new Vector3(sample.Field[0], sample.Field[1], sample.Field[2]));
        Assert.NotEmpty(fields);
        Assert.All(fields, field => Assert.Equal(48, field.Length() * RawFrame.UtPerCount, 2.0));
    }

    private static IEnumerable<Sample> Steady(Sample sample) =>
        Enumerable.Range(0, 3000).Select(i => sample with { TimeS = i / 50.0 });

    private static CheckFaults Outcome(Bench bench, SensorCheck check)
    {
        bench.Run(2).Connect().Send(ControlWrite.RunCheck(check));
        bench.RunUntil(() => !bench.Status.IsCheckRunning, 21);
        return bench.Status.CheckFaults;
    }
}
