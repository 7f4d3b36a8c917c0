using System.CommandLine;
using System.Text.RegularExpressions;

namespace Aed.Cli.Tests;

public sealed class HelpTests
{
    public static TheoryData<string> CommandPaths => [.. PathsUnder(CommandRunner.BuildRoot(), "")];

    [Theory]
    [MemberData(nameof(CommandPaths))]
    public async Task Every_command_has_help_with_examples_that_parse(string path)
    {
        var run = await AedRun.Of([.. path.Split(' '), "--help"]);
        string[] examples = run.Output.Split("Examples:")[1].Split(
            '\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(examples, example => example.Contains($"aed {path}"));
        Assert.All(examples, AssertParses);
    }

    [Fact]
    public void Every_command_line_in_the_docs_parses()
    {
        string[] pages = [Repository.PathOf("README.md"), .. new[] { "docs", "hardware" }.SelectMany(
            folder => Directory.GetFiles(Repository.PathOf(folder), "*.md"))];
        var lines = pages.SelectMany(page => File.ReadAllText(page).Replace("\\\n", " ").Split('\n'))
            .Select(line => line.TrimStart('$', ' ')).Where(line => line.StartsWith("aed ", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(lines);
        Assert.All(lines, AssertParses);
    }

    [Fact]
    public void A_command_line_makes_only_the_command_that_it_names() => Assert.All(
        CommandRunner.BuildRoot().Subcommands,
        command => Assert.Equal(command.Name, Assert.Single(CommandRunner.BuildRoot(command.Name).Subcommands).Name));

    [Fact]
    public async Task A_mistyped_command_points_to_the_help()
    {
        var run = await AedRun.Of("site", "chek");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("See 'aed site --help'.", run.Error);
    }

    private static void AssertParses(string line) =>
        Assert.Empty(CommandRunner.BuildRoot().Parse(Regex.Match(line, @"aed (.*?)\s*( [#>|&].*)?$").Groups[1].Value).Errors);

    private static IEnumerable<string> PathsUnder(Command parent, string prefix) =>
        parent.Subcommands.SelectMany(command => PathsUnder(command, $"{prefix}{command.Name} ").Prepend(prefix + command.Name));
}
