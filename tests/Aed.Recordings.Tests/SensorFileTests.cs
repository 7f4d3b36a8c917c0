using System.Numerics;
using Aed.Common;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Tests;

public sealed class SensorFileTests : RecordingFixture
{
    private const double StartS = 1_700_000_000;

    [Fact]
    public void Tables_without_headers_are_known_by_their_names_and_every_unit_is_reported()
    {
        WriteBareTables("0 0 1", "1000.5");

        var recording = Recording.Open(Folder.Root);

        Assert.Equal(
            [new Sample(StartS, new Vector3(0, 0, 9.80665f), new Vector3(0.5f, 0, 0), null, 100_050)], recording.ReadSamples());
        Assert.Collection(
            recording.Notes.Lines,
            note => Assert.Contains("acc.csv states no unit and was read as g,", note),
            note => Assert.Contains("bar.csv states no unit and was read as hpa,", note),
            note => Assert.Contains("read as radps, which its readings cannot confirm", note),
            note => Assert.Contains("ref.csv", note));
    }

    [Fact]
    public void A_mapping_corrects_its_own_sensors_file_alone()
    {
        WriteBareTables("0 0 9.5", "100050");

        var sample = Recording.Open(Folder.Root, new ImportOptions { Columns = [ColumnMapping.Parse("gy=3:dps")] })
            .ReadSamples()
            .Single();

        Assert.Equal(new Vector3(0, 0, 9.5f), sample.AccelerationMps2);
        Assert.Equal(double.DegreesToRadians(0.5), sample.AngularRateRadps.Value.X, 1e-6);
    }

    [Theory]
    [InlineData("0 0 16384", "1000", "acc.csv: column 2 has no known unit")]
    [InlineData("0 0 9.8", "14.5", "bar.csv: column 2 has no known unit")]
    public void Readings_that_fit_no_unit_are_refused(string acceleration, string pressure, string cause)
    {
        WriteBareTables(acceleration, pressure);

        Assert.Contains(cause, Assert.Throws<UserException>(() => Recording.Open(Folder.Root)).Message);
    }

    [Fact]
    public void Columns_headed_only_by_their_axis_are_known_by_the_files_name()
    {
        Folder.Write("Accelerometer.csv", "\"Time (s)\",\"Z (m/s^2)\",\"Y (m/s^2)\",\"X (m/s^2)\"\n0.5,9.5,0,1\n");
        Folder.Write("Linear Accelerometer.csv", "\"Time (s)\",\"X (m/s^2)\",\"Y (m/s^2)\",\"Z (m/s^2)\"\n0.5,0,0,0\n");
        Folder.Write("Barometer.csv", "\"Time (s)\",\"X (hPa)\"\n0.5,990\n");

        Assert.Equal([new Sample(0.5, new Vector3(1, 0, 9.5f), PressurePa: 99_000)], Recording.Open(Folder.Root).ReadSamples());
    }

    [Theory]
    [InlineData("Stair walk\n\n1700000000000,1,0,9.5,\n")]
    [InlineData("az_mps2,ay_mps2,ax_mps2,time_ms\n9.5,0,1,1700000000000\n")]
    public void A_title_is_passed_over_and_a_full_header_is_obeyed(string text) => Assert.Equal(
        [new Sample(StartS, new Vector3(1, 0, 9.5f))], Recording.Open(Folder.Write("acc.csv", text)).ReadSamples());

    [Fact]
    public void One_rate_is_not_forced_on_several_sensors()
    {
        WriteBareTables("0 0 9.8", "1000");

        var refusal = Assert.Throws<UserException>(() => Recording.Open(Folder.Root, new ImportOptions { RateHz = 50 }));

        Assert.Contains("their own rates", refusal.Message);
    }

    private void WriteBareTables(string acceleration, string pressure)
    {
        Folder.Write("acc.csv", $"1.7e+12 {acceleration}\n");
        Folder.Write("gyr.csv", "1.7e+12 0.5 0 0\n");
        Folder.Write("bar.csv", $"1.7e+12 {pressure}\n");
        Folder.Write("ref.csv", "1700000000000 10.5 20.5 1.3\n");
    }
}
