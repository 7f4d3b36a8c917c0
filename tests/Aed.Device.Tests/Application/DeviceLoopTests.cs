using System.Numerics;
using System.Text;
using Aed.Firmware.Protocol;
using Aed.Recordings;
using Aed.Replay;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class DeviceLoopTests
{
    [Fact]
    public void A_wearer_who_climbs_two_storeys_is_reported_two_floors_up()
    {
        using var bench = new Bench(new Route().Stand(8).Walk(5).Storey(3.2).Storey(3.2).Walk(8).Stand(5));
        bench.Run(3).Connect().AnchorOn(0).Run(70);

        Assert.Equal(2, bench.Readings[^1].Floor);
        Assert.Equal(6.4, bench.Readings[^1].HeightM, 0.8);
        Assert.Equal(350, bench.Readings.Count);
        Assert.All(bench.Readings, reading => Assert.Equal(0, reading.Conditions & ~ConditionBits.PressureRejected));
        Assert.Equal((0x71, 0x48, 0x58), (bench.Info.ImuId, bench.Info.MagnetometerId, bench.Info.BarometerId));
        Assert.Equal((0, 0, 0), (bench.Status.BusErrors, bench.Status.FifoOverruns, bench.Status.SensorRestarts));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_level_walk_stays_level_with_uncalibrated_sensors_and_sends_each_stride(int seed)
    {
        using var bench = new Bench(new Route().Stand(5).Repeat(4, route => route.Walk(30).Turn(90)).Stand(5), seed);
        var strides = new List<StrideFrame>();
        bench.Run(2).Connect().Subscribe(Gatt.Strides, frame => strides.Add(StrideFrame.Decode(frame)!));
        bench.Run(120);

        Assert.All(bench.Readings, reading => Assert.InRange(reading.HeightM, -0.6, 0.6));
        Assert.Equal(bench.Wearable.Truth.Steps, bench.Latest.Steps, 0.1 * bench.Latest.Steps);
        Assert.Equal(Enumerable.Range(1, strides.Count), strides.Select(stride => (int)stride.Number));
        Assert.Equal(120, strides.Sum(stride => stride.LengthMm) / 1000.0, 25.0);
    }

    [Theory]
    [InlineData(-0.02)]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Samples_come_at_74_Hz_and_on_time_whatever_the_IMUs_clock_does(double clockError)
    {
        // A ramp of 0.1 rad/s each second, so that each sample tells when it was taken.
        var ramp =
            Enumerable.Range(0, 7000).Select(i => new Sample(i / 100.0, new Vector3(0, 0, 9.8f), new Vector3(i / 1000f, 0, 0)));
        using var bench = new Bench(ramp);
        bench.Wearable.Bus.Imu.ClockError = clockError;
        var samples = bench.Run(40).Connect().StreamRaw();
        bench.Run(20);

        Assert.InRange(samples.Count, (20 * 74) - 1, (20 * 74) + 3);
        Assert.All(samples, sample => Assert.Equal(sample.Index / 74.0, sample.Motion[3] * RawFrame.RadpsPerCount * 10, 0.2));
        Assert.Equal(0, bench.Status.FifoOverruns);
    }

    [Fact]
    public void The_widest_ranges_are_used_and_clipping_neither_wraps_nor_looks_like_a_gap()
    {
        var blow = new Sample(0, new Vector3(-200, 150, 0), new Vector3(-40, 34, 40));
        using var bench = new Bench(Enumerable.Range(0, 400).Select(i => blow with { TimeS = i / 100.0 }));
        bench.Wearable.Firmware.Parts.Settings.GyroscopeOffset[0] = 50;
        var samples = bench.Run(2).Connect().StreamRaw();
        bench.Run(1);
        short[] motion = samples[^1].Motion;

        Assert.Equal((-32767, -32767, 32767), (motion[0], motion[3], motion[5]));
        Assert.Equal(150, motion[1] * RawFrame.Mps2PerCount, 0.02);
        Assert.Equal(34, motion[4] * RawFrame.RadpsPerCount, 0.01);
    }

    [Fact]
    public void The_raw_stream_replays_to_the_heights_that_the_device_reported()
    {
        using var bench = new Bench(new Route().Walk(6).Stand(6).Walk(5).Storey(3.2).Walk(4).Stand(3).Elevator(-3.2).Stand(20));
        var samples = bench.Run(7).Connect().StreamRaw(RawStreamMode.OnFromRestart);
        var replay = new CalfTracker();
        int replayed = 0;
        for (int second = 0; second < 60; second++)
        {
            for (bench.Run(1); replayed < samples.Count; replayed++)
            {
                replay.Add(ToSample(samples[replayed]));
            }

            Assert.Equal(bench.Latest.HeightM, replay.Estimate.HeightM, 0.0051);
        }

        Assert.True(bench.Readings.Max(reading => reading.HeightM) > 2.5);
    }

    [SkippableFact]
    public void A_real_recording_gives_the_same_climb_through_the_chips_as_straight_into_the_estimator()
    {
        string path = Directory.GetFiles(Repository.Recording("calf-spliced-calm"), "*.csv*").Order().First();
        var samples = Recording.Open(path).ReadSamples().ToList();
        using var bench = new Bench(samples);
        var direct = new CalfTracker();
        var differencesM = new List<double>();
        foreach (var second in samples.GroupBy(sample => (int)(sample.TimeS - samples[0].TimeS)))
        {
            second.ToList().ForEach(sample => direct.Add(sample));
            differencesM.Add(Math.Abs(bench.Run(1).Latest.HeightM - direct.Estimate.HeightM));
        }

        // A percentile, because on stairs the two may count a stride on either side of the moment compared.
        Assert.InRange(differencesM.Order().ElementAt(differencesM.Count * 9 / 10), 0, 0.4);
        Assert.Equal(direct.Estimate.Steps, bench.Latest.Steps, 0.03 * direct.Estimate.Steps);
    }

    [Fact]
    public void The_standard_services_use_the_standard_units()
    {
        using var bench = new Bench(new Route().Stand(5).Elevator(-6.4).Stand(30));
        var elevations = new List<byte[]>();
        bench.Connect(pair: false).Subscribe(Gatt.Elevation, elevations.Add);
        bench.Run(30);

        Assert.Equal(-640, Bytes.ReadSigned(elevations[^1], 0, 3), 60.0);
        Assert.Equal(bench.Wearable.Bus.Barometer.PressurePa, BitConverter.ToUInt32(bench.Read(Gatt.Pressure)) / 10.0, 10.0);
        Assert.Equal([90], bench.Read(Gatt.BatteryLevel));
        Assert.Equal(bench.Wearable.Id, Encoding.ASCII.GetString(bench.Read(Gatt.SerialNumber)));
        Assert.Equal(bench.Wearable.Id, Convert.ToHexString(bench.Read(Gatt.DeviceId)));
    }

    private static Sample ToSample(RawFrame raw) => new(
        raw.Index / 74.0,
        new Vector3(raw.Motion[0], raw.Motion[1], raw.Motion[2]) * RawFrame.Mps2PerCount,
        new Vector3(raw.Motion[3], raw.Motion[4], raw.Motion[5]) * RawFrame.RadpsPerCount,
        raw.HasField ? new Vector3(raw.Field[0], raw.Field[1], raw.Field[2]) * RawFrame.UtPerCount : null,
        raw.HasPressure ? raw.Pressure / 64.0 : null);
}
