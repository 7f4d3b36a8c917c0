using System.Text.Json.Nodes;
using Aed.Recordings;
using Aed.Simulation;
using Aed.Simulation.Routes;

namespace Aed.Cli.Tests;

public sealed class RecordingCommandTests : IDisposable
{
    private const string Site = """{"name": "Hall", "floors": [{"level": -1, "height_m": 10}, {"level": 0, "height_m": 12.9}]}""";

    private readonly ScratchFolder _folder = new();
    private readonly string _flight;

    public RecordingCommandTests()
    {
        _flight = _folder.PathOf("flight.csv");
        RecordingCsv.Save(_flight, Simulator.Run(Scenarios.PaperFlight.Walk(8).Stand(3), seed: 1).Select(step => step.Sample));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Replay_prints_the_contracts_columns_and_finds_the_floor()
    {
        var run = await AedRun.Of("replay", _flight, "--site", _folder.Write("site.json", Site), "--floor=-1", "--format", "csv");
        var rows = Rows(run);

        Assert.StartsWith("time_s,height_m,sigma_m,floor,activity,steps", run.Output);
        Assert.True(rows.Count >= 4 * double.Parse(rows[^1][0], null));
        Assert.Equal(("-1", "0"), (rows[0][3], rows[^1][3]));
        Assert.Equal(2.9, double.Parse(rows[^1][1], null), tolerance: 0.4);
    }

    [Theory]
    [InlineData("calf", "fused")]
    [InlineData("calf", "cf-cons-tc")]
    [InlineData("carried", "fused")]
    public async Task A_row_never_depends_on_later_samples(string mount, string method)
    {
        string[] lines = File.ReadAllLines(_flight);
        string half = _folder.Write("half.csv", string.Join('\n', lines[..(lines.Length / 2)]));

        var whole = await AedRun.Of("replay", _flight, "--mount", mount, "--method", method, "--format", "csv");
        var part = Rows(await AedRun.Of("replay", half, "--mount", mount, "--method", method, "--format", "csv"));

        Assert.Equal(Rows(whole).Take(part.Count - 1), part.SkipLast(1));
    }

    [Fact]
    public async Task Json_holds_the_same_rows_and_a_summary()
    {
        var rows = Rows(await AedRun.Of("replay", _flight, "--format", "csv"));
        var json = JsonNode.Parse((await AedRun.Of("replay", _flight, "--format", "json")).Output);

        Assert.Equal(rows.Select(row => row[4]), json["rows"].AsArray().Select(row => (string)row["activity"]));
        Assert.Null(json["rows"][0]["floor"]);
        Assert.Equal(double.Parse(rows[^1][0], null), (double)json["summary"]["duration_s"], tolerance: 0.02);
    }

    [Fact]
    public async Task The_summary_and_plot_are_for_people()
    {
        var run = await AedRun.Of("replay", _flight, "--plot", _folder.PathOf("flight.png"));

        Assert.Matches(@"End height +\+[23]\.\d\d ± ", run.Output);
        Assert.Contains("not anchored", run.Output);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(_folder.PathOf("flight.png"))[1..4]);
    }

    [Fact]
    public async Task Pressure_alone_is_followed_and_its_age_is_shown()
    {
        string log = _folder.Write("pressure.csv", "time_s,pressure_pa\n" + string.Concat(
            Enumerable.Range(0, 60)
                .Select(second => $"{second},{101000 - (3 * Math.Clamp(second - 10, 0, 20)) + (second % 3)}\n")));

        var run = await AedRun.Of("replay", log, "--format", "csv");
        var rows = Rows(run);

        Assert.Equal(5.1, double.Parse(rows[^1][1], null), tolerance: 0.5);
        Assert.Equal("0.80", rows[4][8]);
        Assert.Contains("--mount carried", run.Error);
    }

    [Fact]
    public async Task A_gap_of_years_costs_no_time_and_leaves_the_height_unsure()
    {
        var samples = Recording.Open(_flight).ReadSamples().ToList();
        RecordingCsv.Save(_flight, samples.Concat(samples.Take(74).Select(sample => sample with { TimeS = sample.TimeS + 1e8 })));

        var rows = Rows(await AedRun.Of("replay", _flight, "--format", "csv"));

        Assert.InRange(rows.Count, 3000, 4000);
        Assert.True(double.Parse(rows[^1][2], null) > 1.5, $"sigma {rows[^1][2]}");
    }

    [Fact]
    public async Task In_a_gap_the_floor_is_not_certain_and_no_activity_is_counted()
    {
        string log = _folder.Write("gap.csv", "time_s,pressure_pa\n0,100000\n1,100001\n2,100000\n62,100001\n");

        var run = await AedRun.Of(
            "replay", log, "--mount", "carried", "--site", _folder.Write("site.json", Site), "--floor=0", "--format", "json");
        var json = JsonNode.Parse(run.Output);

        Assert.True((bool)json["rows"][10]["floor_certain"]);
        Assert.False((bool)json["rows"][100]["floor_certain"]);
        Assert.InRange((double)json["summary"]["gaps_s"], 54, 60);
        Assert.InRange((double)json["summary"]["activity_s"]["still"], 2, 8);
    }

    [Fact]
    public async Task No_output_replaces_any_file_of_the_recording()
    {
        string notes = _folder.Write("notes.txt", "kept");

        var convert = await AedRun.Of("convert", _folder.Root, "--out", notes);
        var learn = await AedRun.Of("site", "learn", _flight, "--out", _flight, "--force");

        Assert.Contains("it is also read", convert.Error);
        Assert.Contains("it is also read", learn.Error);
    }

    [Theory]
    [InlineData("--method=magic", "cf-var-tc")]
    [InlineData("--floor=top", "as a whole number")]
    [InlineData("--floor=2", "--floor needs --site")]
    [InlineData("--plot=plot.doc", ".png or .svg")]
    [InlineData("--plot=absent/plot.png", "folder does not exist")]
    [InlineData("--rate=0", "--rate must be")]
    [InlineData("--format=xml", "csv")]
    public async Task Bad_usage_names_the_cause_and_prints_nothing(string option, string cause)
    {
        var run = await AedRun.Of("replay", _flight, option);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task Convert_keeps_every_sample_and_inspect_counts_them()
    {
        await AedRun.Of("convert", _flight, "--out", _folder.PathOf("copy.csv.gz"));
        var overview = JsonNode.Parse((await AedRun.Of("inspect", _folder.PathOf("copy.csv.gz"), "--format", "json")).Output);

        Assert.Equal(Recording.Open(_flight).ReadSamples(), Recording.Open(_folder.PathOf("copy.csv.gz")).ReadSamples());
        Assert.Equal(File.ReadAllLines(_flight).Length - 1, (int)overview["readings"]["acceleration"]);
    }

    [Fact]
    public async Task Convert_loses_nothing_when_it_fails()
    {
        string earlier = _folder.Write("earlier.csv", "kept");

        var broken = await AedRun.Of(
            "convert", _folder.Write("bad.csv", "time_s,pressure_pa\n0,100000\n1,x\n2,100000\n"), "--out", earlier);
        var ontoItself = await AedRun.Of("convert", _flight, "--out", _flight);

        Assert.Equal((1, 1), (broken.ExitCode, ontoItself.ExitCode));
        Assert.Equal("kept", File.ReadAllText(earlier));
    }

    private static List<string[]> Rows(AedRun run)
    {
        Assert.True(run.ExitCode == 0, run.Error);
        return [.. run.Output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];
    }
}
