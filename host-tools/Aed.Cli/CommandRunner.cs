using System.CommandLine;
using System.CommandLine.Help;
using Aed.Cli.Commands.Demo;
using Aed.Cli.Commands.Flashing;
using Aed.Cli.Commands.Integrations;
using Aed.Cli.Commands.Radio;
using Aed.Cli.Commands.Recordings;
using Aed.Cli.Commands.Simulation;
using Aed.Cli.Commands.Sites;
using Aed.Cli.Commands.Station;
using Aed.Cli.Commands.Tracking;
using Aed.Common;

namespace Aed.Cli;

/// <summary>Parses a command line, runs it, and turns the user's mistakes into plain messages.</summary>
internal static class CommandRunner
{
    private const int FailureExitCode = 1;
    private const int UsageExitCode = 2;

    // Making every command would take a fifth of a short run, so a command line that names one gets that one alone.
    private static readonly OrderedDictionary<string, Func<Command>> Commands = new()
    {
        ["demo"] = () => new DemoCommand(),
        ["console"] = () => new ConsoleCommand(),
        ["log"] = () => new LogCommand(),
        ["export"] = () => new ExportCommand(),
        ["flash"] = () => new FlashCommand(),
        ["scan"] = () => new ScanCommand(),
        ["device"] = () => new DeviceCommand(),
        ["site"] = () => new SiteCommand(),
        ["beacon"] = () => new BeaconCommand(),
        ["gateway"] = () => new GatewayCommand(),
        ["replay"] = () => new ReplayCommand(),
        ["inspect"] = () => new InspectCommand(),
        ["convert"] = () => new ConvertCommand(),
        ["track"] = () => new TrackCommand(),
        ["survey"] = () => new SurveyCommand(),
        ["gait"] = () => new GaitCommand(),
        ["simulate"] = () => new SimulateCommand(),
        ["experiments"] = () => new ExperimentsCommand(),
    };

    /// <param name="firstWord">Of the command line, where it is known.</param>
    public static RootCommand BuildRoot(string firstWord = "")
    {
        var root = new RootCommand("Height and floor from a calf-worn sensor: show, log, replay and simulate.");
        foreach (var (name, create) in Commands)
        {
            if (name == firstWord || !Commands.ContainsKey(firstWord))
            {
                root.Add(create());
            }
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(
        string[] arguments, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        // A file name may start with @, so response files are off.
        string[] words = arguments.Length == 0 ? ["--help"] : arguments;
        var parsed = BuildRoot(words[0]).Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is not HelpWithExamples)
        {
            ReportUsage(parsed, error);
            return UsageExitCode;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
            };
            return await InvokeAndFlushAsync(parsed, configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
        catch (Exception problem) when (problem is UserException or IOException or UnauthorizedAccessException)
        {
            await error.WriteLineAsync($"aed: {problem.Message}");
            return FailureExitCode;
        }
    }

    /// <summary>Rows that came before a failure are printed too, and before its message.</summary>
    private static async Task<int> InvokeAndFlushAsync(
        ParseResult parsed, InvocationConfiguration configuration, CancellationToken cancellation)
    {
        try
        {
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        finally
        {
            await configuration.Output.FlushAsync(CancellationToken.None);
        }
    }

    // The parser names .NET's types.
    private static string InPlainWords(string message) => message.Split(" as expected type ") switch
    {
        [var start, var type] when type.Contains("System.Int", StringComparison.Ordinal) => $"{start} as a whole number.",
        [var start, var type] when type.Contains("System.Double", StringComparison.Ordinal) => $"{start} as a number.",
        _ => message,
    };

    private static void ReportUsage(ParseResult parsed, TextWriter error)
    {
        foreach (var mistake in parsed.Errors)
        {
            error.WriteLine($"aed: {InPlainWords(mistake.Message)}");
        }

        string path = "";
        for (var command = parsed.CommandResult.Command; command is not RootCommand; command = (Command)command.Parents.First())
        {
            path = $"{command.Name} {path}";
        }

        error.WriteLine($"See 'aed {path}--help'.");
    }
}
