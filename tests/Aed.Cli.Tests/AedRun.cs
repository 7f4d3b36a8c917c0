namespace Aed.Cli.Tests;

/// <summary>One run of the aed command, in this process.</summary>
internal sealed record AedRun(int ExitCode, string Output, string Error)
{
    public static async Task<AedRun> Of(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = await CommandRunner.RunAsync(arguments, output, error, CancellationToken.None);
        return new AedRun(exitCode, output.ToString(), error.ToString());
    }
}
