using System.Globalization;
using System.Numerics;
using System.Text;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;
using CsCheck;

namespace Aed.Recordings.Tests;

public sealed class SavedFormsTests : RecordingFixture
{
    private static readonly Sample[] Expected =
    [
        new(0.00, new Vector3(0.125f, -0.25f, 9.75f), new Vector3(0.5f, 0.25f, -0.125f), null, 100959.5),
        new(0.02, new Vector3(0.25f, -0.5f, 9.5f), new Vector3(0.25f, 0.125f, -0.5f)),
        new(0.04, new Vector3(0.5f, -0.75f, 9.875f), new Vector3(0.125f, 0.5f, -0.25f), null, 100958.25),
    ];

    private static readonly string[] Lines = Clean.TrimEnd().Split('\n');

    public static TheoryData<string, string> Forms => new()
    {
        { "clean", Clean },
        { "Windows line ends", Clean.Replace("\n", "\r\n") },
        { "old Mac line ends", Clean.Replace('\n', '\r') },
        { "no final line end", Clean.TrimEnd() },
        { "semicolons and decimal commas", Clean.Replace(',', ';').Replace('.', ',') },
        { "tabs", Clean.Replace(',', '\t') },
        { "spaces after commas", Clean.Replace(",", ", ") },
        { "upper case", Clean.ToUpperInvariant() },
        { "blank rows", "\n" + Clean.Replace("\n", "\n\n,,,,,,,\n") },
        { "a title", "Stair walk, 12\" treads\r\nTime: morning\n\n" + Clean },
        { "an Excel separator line", "sep=;\n" + Clean.Replace(',', ';') },
        { "a NumPy header", "# " + Clean },
        { "quoted cells", string.Join('\n', Lines.Select(line => $"\"{line.Replace(",", "\",\"")}\"")) },
        { "grouped thousands", Clean.Replace(',', ';').Replace("1009", "100,9") },
        { "NaN for no reading", Clean.Replace("-0.5,\n", "-0.5,NaN\n") },
        { "trailing empty cell dropped", Clean.Replace("-0.5,\n", "-0.5\n") },
        { "unknown columns", string.Join('\n', Lines.Select((line, row) => $"{(row == 0 ? "note" : "\"a, b\"")},{line}")) },
        { "a column that Sensor Logger has too", Clean.Replace("pressure_pa", "pressure_pa,seconds_elapsed") },
        { "rows out of order", string.Join('\n', Lines[0], Lines[3], Lines[1], Lines[2]) },
        { "a repeated row", string.Join('\n', Lines[0], Lines[1], Lines[2], Lines[2], Lines[3]) },
        { "a repeated header", string.Join('\n', Lines[0], Lines[1], Lines[0], Lines[2], Lines[3]) },
        { "a cut-off last line", Clean + "0.06,0.5,-0." },
        { "a last line cut in a number", Clean + "0.06,0.5,-0.75,9.875,0.125,0.5,-0.25,1e" },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string form, string text) =>
        Assert.True(Expected.SequenceEqual(Read(text)), form);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public void Any_usual_encoding_is_read_plain_or_gzipped(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] content = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("_mps2", " (m/s²)"))];

        Assert.Equal(Expected, Open(content).ReadSamples());
        Assert.Equal(Expected, Open(Gzip(content)).ReadSamples());
    }

    [Theory]
    [InlineData("2026-03-01T09:30:00.250Z")]
    [InlineData("2026-03-01 10:30:00.25+01:00")]
    [InlineData("1772357400.25")]
    [InlineData("1772357400250")]
    [InlineData("1772357400250000000")]
    public void ISO_and_epoch_times_need_no_unit(string time) =>
        Assert.Equal(1772357400.25, Read($"Timestamp,Pressure (hPa)\n{time},1000\n").Single().TimeS, 4);

    [Fact]
    public void Numbers_parse_exactly_as_dotnet_parses_them()
    {
        foreach (var (number, decimals) in Gen.Select(Gen.Double[-2e5, 2e5], Gen.Int[0, 14]).Cases(count: 2000))
        {
            string text = number.ToString($"F{decimals}", null);

            Assert.True(NumberText.TryParse(text, hasDecimalComma: false, out double value), text);
            Assert.Equal(double.Parse(text, null), value);
        }
    }

    [Fact]
    public void The_fast_parser_accepts_only_what_dotnet_reads_as_the_same_number()
    {
        int accepted = 0;
        var symbol = Gen.Frequency((6, Gen.Char['0', '9']), (1, Gen.Char["..-,e/:\u0131"]));
        foreach (string text in Gen.String[symbol, 0, 18].Cases(count: 5000))
        {
            if (PlainNumber.TryParse(text, '.', out double value))
            {
                Assert.Equal(double.Parse(text, NumberStyles.Float, null), value);
                accepted++;
            }
        }

        Assert.InRange(accepted, 1000, 4000);
    }

    [Fact]
    public void Units_in_headers_are_converted()
    {
        var sample =
            Read("t [ms],AccX (g),AccY (g),AccZ (g),gyro_x_dps,gyro_y_dps,gyro_z_dps,Baro (mbar)\n500,0,0,1,180,0,0,1013.25\n")
                .Single();

        Assert.Equal(new Sample(0.5, new Vector3(0, 0, 9.80665f), new Vector3(MathF.PI, 0, 0), null, 101325), sample);
    }

    [Fact]
    public void A_mapping_reads_a_table_with_no_header()
    {
        var options = new ImportOptions
        {
            Columns =
            [.. new[] { "ax=3:g", "ay=2:g", "az=1:g" }.Select(ColumnMapping.Parse)],
            RateHz = 50
        };

        var samples = Read("1 0 0\n0 0 1\n", options);

        Assert.Equal([new Sample(0, new Vector3(0, 0, 9.80665f)), new Sample(0.02, new Vector3(9.80665f, 0, 0))], samples);
    }

    [Fact]
    public void What_is_left_out_is_noted()
    {
        var recording = Open(Clean + Lines[3] + "\n0.06,0.5");

        Assert.Equal(Expected, recording.ReadSamples());
        Assert.Contains(recording.Notes.Lines, note => note.Contains("line 6") && note.Contains("cut off"));
        Assert.Contains(recording.Notes.Lines, note => note.Contains("repeated"));
    }

    [Fact]
    public void A_last_line_cut_inside_its_last_number_is_left_out()
    {
        string whole = "time_s,pressure_hpa\n" + Rows(20, row => $"{row},1013.75");

        Assert.Equal(20, Read(whole.TrimEnd()).Count);
        Assert.Equal(Read(whole).SkipLast(1), Read(whole[..^4]));
    }

    [Fact]
    public void A_cut_off_gzip_file_is_read_as_far_as_it_goes_with_a_note()
    {
        byte[] packed = Gzip(Encoding.UTF8.GetBytes("time_s,pressure_pa\n" + Rows(5000, row => $"{row},{100_000 + row}")));
        var whole = Open([.. packed, .. Gzip("5000,105000\n"u8.ToArray())]);
        Assert.Equal(5001, whole.ReadSamples().Count());
        Assert.Empty(whole.Notes.Lines);

        var cut = Open(packed[..(packed.Length / 2)]);

        Assert.All(cut.ReadSamples(), sample => Assert.Equal(100_000 + sample.TimeS, sample.PressurePa));
        Assert.Contains("cut off in the middle of its compressed data", Assert.Single(cut.Notes.Lines));
    }

    [Fact]
    public void Blocks_of_rows_that_come_late_or_twice_are_no_restart()
    {
        static string Block(int first) => Rows(50, row => $"{first + row},{100_000 + first + row}");
        const string Header = "time_s,pressure_pa\n";

        var muddled = Read(Header + Block(100) + Block(0) + Block(50) + Block(0));

        Assert.Equal(Read(Header + Block(0) + Block(50) + Block(100)), muddled);
    }

    [Fact]
    public void A_unit_given_for_one_axis_corrects_all_three()
    {
        var sample = Read(Clean, new ImportOptions { Columns = [ColumnMapping.Parse("gx=5:dps")] })[0];

        Assert.Equal(double.DegreesToRadians(0.25), sample.AngularRateRadps.Value.Y, 1e-6);
    }

    [Fact]
    public void Readings_from_before_a_gap_are_not_passed_off_as_later_ones()
    {
        var samples = Read(Lines[0] + "\n0,0,0,9.8,,,,\n0.01,,,,1,0,0,100000\n60,0,0,9.8,,,,\n");

        Assert.Equal((0.01, 100_000), (samples[1].TimeS, samples[1].PressurePa));
        Assert.Equal(new Sample(60, new Vector3(0, 0, 9.8f)), samples[2]);
    }

    [Fact]
    public void Written_samples_read_back_exactly_however_the_rows_are_shuffled()
    {
        var vector = Gen.Select(Gen.Float[-4, 4], Gen.Float[-4, 4], Gen.Float[5, 15], (x, y, z) => new Vector3(x, y, z));
        var reading = Gen.Select(vector, vector, vector.Nullable(), Gen.Int[80_000, 105_000].Nullable());
        foreach (var (readings, seed) in Gen.Select(reading.Array[1, 60], Gen.Int).Cases(count: 30))
        {
            Sample[] samples = [.. readings.Select((r, index) => new Sample(index / 64.0, r.Item1, r.Item2, r.Item3, r.Item4))];
            Sample[] shuffled = [.. samples];
            new Random(seed).Shuffle(shuffled);
            using var text = new StringWriter();
            RecordingCsv.Write(text, shuffled);

            Assert.Equal(samples, Read(text.ToString()));
        }
    }
}
