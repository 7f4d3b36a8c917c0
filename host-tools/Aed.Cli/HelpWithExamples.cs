using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Aed.Cli;

/// <summary>The standard help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction standardHelp) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = standardHelp.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in (parseResult.CommandResult.Command as AedCommand)?.Examples
            ?? ["aed demo", "aed replay --help"])
        {
            output.WriteLine($"  {example}");
        }

        return exitCode;
    }
}
