using System.IO.Compression;
using System.Numerics;
using Aed.Common;

namespace Aed.Recordings.Tests;

public sealed class FormatTests : RecordingFixture
{
    internal const string PhoneLog = """
        % A comment
        ACCE;0.50;900.00;0;0;9.75;3
        GYRO;0.51;900.01;0.25;0;0;3
        PRES;0.52;900.01;1000.5;3
        ACCE;0.59;900.02;0;0;9.5;3
        WIFI;0.70;900.2;Ward;"A;AA:00:00:00:00:01;2437;-60
        BLE4;0.80;iBeacon;AA:00:00:00:00:02;-90;0;1;1;0
        POSI;0.90;1;10.5;20.25;2;100

        """;

    [Fact]
    public void GetSensorData_uses_the_sensors_spacing_on_the_apps_clock()
    {
        var entries = Open(PhoneLog).ReadEntries().ToList();

        Assert.Equal(0.52, entries[1].TimeS, 6);
        Assert.Equal(
            new Sample(0, new Vector3(0, 0, 9.5f), new Vector3(0.25f, 0, 0), null, 100050), entries[1].Sample with { TimeS = 0 });
        Assert.Equal<Observation>(
            [
                new RadioObservation(0.7, RadioKind.Wifi, "aa:00:00:00:00:01", -60, 0.7),
                new RadioObservation(0.8, RadioKind.Ble, "aa:00:00:00:00:02", -90, 0.8),
                new GeoWaypoint(0.9, 10.5, 20.25, 2),
            ],
            entries.Skip(2).Select(entry => entry.Observation));
    }

    [Fact]
    public void A_competition_trace_is_sorted_by_time()
    {
        var entries = Open(
            "#\tstart\n1700000002000\tTYPE_ACCELEROMETER\t0\t0\t9.5\t3\n"
            + "1700000003000\tTYPE_WIFI\t\taa:01\t-50\t2422\t1700000000000\n"
            + "1700000001000\tTYPE_WAYPOINT\t8.5\t3\n").ReadEntries();

        Assert.Equal(
            [
                Entry.Of(new PlanWaypoint(1700000001, 8.5, 3)),
                new Entry(new Sample(1700000002, new Vector3(0, 0, 9.5f))),
                Entry.Of(new RadioObservation(1700000003, RadioKind.Wifi, "aa:01", -50, 1700000000)),
            ],
            entries);
    }

    [Fact]
    public void The_Xsens_counter_wraps()
    {
        var samples = Read(
            "// Update Rate: 100.0Hz\nPacketCounter\tAcc_X\tAcc_Y\tAcc_Z\n"
            + "65535\t0\t0\t9.8\n00000\t0\t0\t9.8\n00002\t0\t0\t9.8\n");

        Assert.Equal([655.35, 655.36, 655.38], samples.Select(sample => sample.TimeS));
    }

    [Theory]
    [InlineData("ios", "false", -1)]
    [InlineData("ios", "true", 1)]
    [InlineData("android", "false", 1)]
    public void Sensor_Logger_adds_gravity_with_the_platforms_sign(string platform, string isStandardised, int sign)
    {
        WriteSensorLogger(sign);
        Folder.Write("export/Metadata.csv", $"version,platform,standardisation\n3,{platform},{isStandardised}");
        ZipFile.CreateFromDirectory(Folder.PathOf("export"), Folder.PathOf("export.zip"));
        Sample[] expected = [new(0.5, new Vector3(0.25f, 0.5f, 9.75f))];

        Assert.Equal(expected, Recording.Open(Folder.PathOf("export")).ReadSamples());
        Assert.Equal(expected, Recording.Open(Folder.PathOf("export.zip")).ReadSamples());
    }

    [Fact]
    public void Sensor_Logger_without_its_platform_is_not_guessed()
    {
        WriteSensorLogger(sign: 1);

        Assert.Contains("sign of gravity", Assert.Throws<UserException>(() => Recording.Open(Folder.PathOf("export"))).Message);
    }

    [Fact]
    public void Files_of_one_export_are_merged_and_a_fast_gyroscope_is_averaged()
    {
        Folder.Write(
            "a.csv", "Time (s),Acceleration x (m/s^2),Acceleration y (m/s^2),Acceleration z (m/s^2)\n0.1,0,0,9.5\n0.2,0,0,9.5\n");
        Folder.Write("b.csv", "Time (s),Gyroscope x (rad/s),Gyroscope y (rad/s),Gyroscope z (rad/s)\n0.12,1,0,0\n0.17,2,0,0\n");
        Folder.Write("c.csv", "Time (s),Pressure (hPa)\n0.15,990\n");

        var recording = Recording.Open(Folder.Root);

        Assert.Equal("phyphox export", recording.FormatName);
        Assert.Equal(
            new Sample(0.2, new Vector3(0, 0, 9.5f), new Vector3(1.5f, 0, 0), null, 99000), recording.ReadSamples().Last());
    }

    [Fact]
    public void Two_recordings_in_one_folder_are_not_mixed()
    {
        Folder.Write("monday.csv", Clean);
        Folder.Write("tuesday.csv", Clean);

        Assert.Contains("separate recordings", Assert.Throws<UserException>(() => Recording.Open(Folder.Root)).Message);
    }

    [SkippableTheory]
    [InlineData("formats/ngimu", "NGIMU export", 499, 499)]
    [InlineData("formats/phyphox", "phyphox export", 500, 0)]
    [InlineData("formats/phyphox-elevator", "phyphox export", 0, 61)]
    [InlineData("formats/sensorlogger-android", "Sensor Logger export", 1000, 250)]
    [InlineData("formats/sensorlogger-ios", "Sensor Logger export", 1000, 10)]
    [InlineData("formats/x-imu3", "x-IMU3 export", 500, 0)]
    [InlineData("formats/xsens/data_xsens.txt", "Xsens export", 953, 0)]
    [InlineData("formats/xsens/data_xsens2.txt", "Xsens export", 1200, 0)]
    [InlineData("hcu/Zero2fourExperiment", "a table for each sensor", 16640, 16640)]
    [InlineData("ipin-logs/IPIN2023_T3_TrainingTrial01_repetition01.txt.gz", "GetSensorData log", 11521, 1440)]
    public void Real_exports_are_read_whole(string path, string format, int accelerations, int pressures)
    {
        var recording = Recording.Open(Repository.Recording($"unscored/{path}"));
        var samples = recording.ReadSamples().ToList();

        Assert.Equal(format, recording.FormatName);
        Assert.Equal(accelerations, samples.Count(sample => sample.AccelerationMps2 is not null));
        Assert.Equal(pressures, samples.Count(sample => sample.PressurePa is not null));
    }

    private void WriteSensorLogger(int sign)
    {
        Folder.Write("export/Accelerometer.csv", $"time,seconds_elapsed,z,y,x\n1,0.5,{sign * 0.25},{sign * 0.5},{sign * 0.25}\n");
        Folder.Write("export/Gravity.csv", $"time,seconds_elapsed,z,y,x\n1,0.5,{sign * 9.5},0,0\n");
    }
}
