using System.Text;
using Aed.Common;
using Aed.Recordings.Ordering;
using Aed.Recordings.Tables;
using CsCheck;

namespace Aed.Recordings.Tests;

public sealed class BadInputTests : RecordingFixture
{
    private const string Header = "time_s,ax_mps2,ay_mps2,az_mps2\n";

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("name,age\nx,3\n", "no acceleration or pressure columns")]
    [InlineData(Header, "holds no readings")]
    [InlineData("time_s,ax,ay,az\n0,0,0,1\n", "'ax' has no known unit")]
    [InlineData("time,pressure_pa\n0,100000\n", "'time' has no known unit")]
    [InlineData("ts,pressure_pa\n0,100000\n20,100000\n", "'ts' has no known unit")]
    [InlineData("timestamps,pressure_pa\n0,100000\n20,100000\n", "'timestamps' has no known unit")]
    [InlineData("time,pressure_pa\n01/02/2026 10:00,100000\n", "neither an ISO nor an epoch time")]
    [InlineData("time_s,ax_mps2,ay_mps2\n0,0,9.8\n", "no column holds az")]
    [InlineData("ax_g,ay_g,az_g\n0,0,1\n", "no time column")]
    [InlineData("time_s,pressure_pa,pressure_hpa\n0,100000,1000\n", "columns 2 and 3")]
    [InlineData(Header + "0,0,0,1\n0.1,0,0,1\n", "typically 1 m/s²")]
    [InlineData("time_s,pressure_pa\n0,1013\n1,1013\n", "another unit")]
    [InlineData(Header + "0,0,0,9.8\n0.1,0,oops,9.8\n0.2,0,0,9.8\n", "line 3: cell 3, 'oops', is not a number")]
    [InlineData(Header + "#DIV/0!,0,0,9.8\n0.1,0,0,9.8\n", "line 2: cell 1, '#DIV/0!'")]
    [InlineData("Title\r\n" + Header + "0,0,0,9.8\n0.1,0,1e999,9.8\n0.2,0,0,9.8\n", "line 4")]
    [InlineData(Header + "0,0,0,1,0,2,9,8\n0,1,0,1,0,2,9,8\n", "Decimal commas need semicolons")]
    [InlineData("Time (s),Linear Acceleration x (m/s^2),Linear Acceleration y (m/s^2)\n0,0,0\n", "leaves out gravity")]
    [InlineData("time,seconds_elapsed,z,y,x\n1,0,0,0,0\n", "Name the whole export")]
    public void The_message_names_the_cause(string text, string cause) => Assert.Contains(cause, ErrorOf(text));

    [Theory]
    [InlineData("speed=2", "NAME is one of")]
    [InlineData("ax=2:furlongs", "not a unit for ax")]
    public void A_bad_mapping_is_explained(string mapping, string cause) =>
        Assert.Contains(cause, Assert.Throws<UserException>(() => ColumnMapping.Parse(mapping)).Message);

    [Fact]
    public void Degrees_under_a_radian_header_are_refused() => Assert.Contains(
        "If it is in degrees",
        ErrorOf("time_s,ax_g,ay_g,az_g,gx_radps,gy_radps,gz_radps\n" + Rows(20, row => $"{row / 50.0},0,0,1,300,0,0")));

    [Fact]
    public void A_clock_in_whole_seconds_asks_for_the_rate() =>
        Assert.Contains("--rate", ErrorOf(Header + Rows(300, row => $"{row / 50},{row / 1000.0},0,9.8")));

    [Fact]
    public void A_clock_that_restarts_is_refused() => Assert.Contains(
        "time goes back", ErrorOf(Header + Rows(SortingWindow.Capacity + 10, row => $"{row + 1},0,0,9.8") + "0,0,0,9.8\n"));

    [Theory]
    [InlineData(0)]
    [InlineData(0.004)]
    public void Two_short_recordings_in_one_file_are_not_woven_together(double shiftS)
    {
        string first = Rows(100, row => $"{row / 50.0},0,0,9.8"), second = Rows(100, row => $"{row / 50.0 + shiftS},0,1,9.7");

        Assert.Contains($"time goes back from 1.98 s to {shiftS} s", ErrorOf(Header + first + Header + second));
    }

    [Theory]
    [InlineData(20, 0.1, "first accelerations are 20 s apart")]
    [InlineData(2e-5, 0.1, "first accelerations are 2E-05 s apart")]
    [InlineData(0.02, 30, "If it is in degrees")]
    public void A_doubtful_unit_is_noted(double periodS, double rate, string doubt)
    {
        var recording = Open(
            Header.TrimEnd() + ",gx_radps,gy_radps,gz_radps\n" + Rows(500, row => $"{row * periodS},0,0,9.8,{rate},0,0"));

        Assert.Equal(500, recording.ReadSamples().Count());
        Assert.Contains(doubt, Assert.Single(recording.Notes.Lines));
    }

    [Fact]
    public void One_column_is_not_mapped_twice() => Assert.Contains(
        "column 2 to ax and ay",
        ErrorOf(Clean, new ImportOptions { Columns = [ColumnMapping.Parse("ax=2"), ColumnMapping.Parse("ay=2")] }));

    [Fact]
    public void A_stray_quote_does_not_swallow_rows_silently() => Assert.Contains(
        "quote", ErrorOf("time_s,pressure_pa,note\n" + Rows(100, row => $"{row},100000,{(row == 60 ? "12\" tread" : "")}")));

    [Fact]
    public void An_endless_line_is_refused() => Assert.Contains("line of over", ErrorOf(Clean + new string('7', 200_000)));

    [Fact]
    public void A_decompression_bomb_is_stopped()
    {
        byte[] bomb = Gzip(Encoding.ASCII.GetBytes(Clean + Rows(1200, _ => new string(' ', 60_000))));

        Assert.Contains("unpacks to over 64 MiB", Assert.Throws<UserException>(() => Open(bomb).ReadSamples().ToList()).Message);
    }

    [Fact]
    public void A_damaged_file_gives_samples_in_order_or_a_message_and_never_a_crash()
    {
        byte[][] originals =
            [Encoding.UTF8.GetBytes(Clean), Gzip(Encoding.UTF8.GetBytes(Clean)), Encoding.UTF8.GetBytes(FormatTests.PhoneLog)];
        var symbol = Gen.OneOf(Gen.Byte, Gen.Char[",;\t\"\n.-e0"].Select(c => (byte)c));
        var outcomes = new HashSet<bool>();
        foreach (var (original, edits) in Gen.Select(
            Gen.Int[0, 2].Select(index => originals[index]), Gen.Select(Gen.Int[0, 999], symbol).Array[1, 4]).Cases(count: 400))
        {
            byte[] damaged = [.. original];
            Array.ForEach(edits, edit => damaged[edit.Item1 % damaged.Length] = edit.Item2);
            double[] timesS = [];

            var problem = Record.Exception(() => timesS = [.. Open(damaged).ReadSamples().Select(sample => sample.TimeS)]);

            Assert.True(problem is null or UserException, $"{problem}\n{Encoding.UTF8.GetString(damaged)}");
            Assert.Equal(timesS.Distinct().Order(), timesS);
            outcomes.Add(problem is null);
        }

        Assert.Equal(2, outcomes.Count);
    }
}
