using System.CommandLine;
using System.CommandLine.Help;
using Aed.Common;

namespace Aed.Cli;

/// <summary>Parses a command line, runs it, and turns the user's mistakes into plain messages.</summary>
internal static class CommandRunner
{
    private const int FailureExitCode = 1;
    private const int UsageExitCode = 2;

    public static RootCommand BuildRoot()
    {
        var root = new RootCommand("Height and floor from a calf-worn sensor: replay, simulate, log and show.");
        foreach (var command in typeof(CommandRunner).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(AedCommand)) && !type.IsAbstract && type.IsDefined(typeof(TopLevelAttribute), false))
            .Select(type => (Command)Activator.CreateInstance(type)!)
            .OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Subcommands.Add(command);
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] arguments, TextWriter output, TextWriter error, CancellationToken cancellation)
    {
        // A file name may start with @, so response files are off.
        var parsed = BuildRoot().Parse(
            arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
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
            int exitCode = await parsed.InvokeAsync(configuration, cancellation);
            await output.FlushAsync(CancellationToken.None);
            return exitCode;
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

    private static void ReportUsage(ParseResult parsed, TextWriter error)
    {
        foreach (var mistake in parsed.Errors)
        {
            error.WriteLine($"aed: {mistake.Message}");
        }

        string path = "";
        for (var command = parsed.CommandResult.Command; command is not RootCommand; command = (Command)command.Parents.First())
        {
            path = $"{command.Name} {path}";
        }

        error.WriteLine($"See 'aed {path}--help'.");
    }
}
