using Aed.Firmware;
using Aed.Recordings;

namespace Aed.Cli.Tests;

public class SimulationCommandTests
{
    [Fact]
    public async Task Simulate_writes_a_readable_recording_and_its_truth()
    {
        using var folder = new ScratchFolder();
        var run = await AedRun.Of(
            "simulate", "paper-flight", "--out", folder.PathOf("a.csv.gz"), "--truth", folder.PathOf("truth.csv"));

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        string[] truth = File.ReadAllLines(folder.PathOf("truth.csv"));
        Assert.Equal(truth.Length - 1, Recording.Open(folder.PathOf("a.csv.gz")).ReadSamples().Count());
        Assert.Equal("2.9000", truth[^1].Split(',')[1]);
        Assert.Contains(truth, row => row.Contains(",stairs_up,", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Simulate_alone_lists_the_scenarios() =>
        Assert.Contains("paper-12-hours", (await AedRun.Of("simulate")).Output);

    [Theory]
    [InlineData("no scenario 'moon'", "simulate", "moon")]
    [InlineData("Name a scenario", "simulate", "--out", "a.csv")]
    [InlineData("--rate", "simulate", "stairs", "--rate", "0")]
    [InlineData("--rate", "simulate", "stairs", "--rate", "NaN")]
    [InlineData("own file", "simulate", "stairs", "--out", "a.csv", "--truth", "./a.csv")]
    [InlineData("--seeds", "experiments", "--seeds", "0")]
    [InlineData("paper-flight", "experiments", "moon")]
    public async Task Mistakes_are_named(string cause, params string[] arguments)
    {
        var run = await AedRun.Of(arguments);
        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task Experiments_prints_every_method_beside_the_paper()
    {
        using var folder = new ScratchFolder();
        var run = await AedRun.Of("experiments", "paper-flight", "--seeds", "2", "--plot", folder.PathOf("flight.svg"));

        Assert.Matches(@"the paper +0\.5 cm +1\.7%", run.Output);
        Assert.All(Names.Methods, method => Assert.Matches($@"  {method} +[\d.]+ cm +[\d.]+%", run.Output));
        Assert.Contains("cf-cons-tc", File.ReadAllText(folder.PathOf("flight.svg")));
    }
}
