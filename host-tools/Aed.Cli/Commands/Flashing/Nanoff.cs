using System.ComponentModel;
using System.Diagnostics;
using Aed.Common;

namespace Aed.Cli.Commands.Flashing;

/// <summary>Runs nanoFramework's flashing tool, and passes on what it prints.</summary>
internal sealed class Nanoff(string program, TextWriter output)
{
    public const string UsualProgram = "nanoff";

    /// <param name="advice">What to try if this step fails.</param>
    public async Task RunAsync(IReadOnlyList<string> arguments, string advice, CancellationToken cancellation)
    {
        await output.WriteLineAsync($"> {program} {string.Join(' ', arguments)}");
        using var process = Start(arguments);

        // No cancellation while reading: nanoff gets the same Ctrl+C, and its last words say what state the board is in.
        char[] chunk = new char[256];
        for (int count; (count = await process.StandardOutput.ReadAsync(chunk, CancellationToken.None)) > 0;)
        {
            await output.WriteAsync(chunk.AsMemory(0, count), CancellationToken.None);
        }

        await process.WaitForExitAsync(CancellationToken.None);
        if (process.ExitCode != 0 || cancellation.IsCancellationRequested)
        {
            throw new UserException($"nanoff did not finish (exit code {process.ExitCode}). {advice}");
        }
    }

    private Process Start(IReadOnlyList<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        }
        catch (Win32Exception problem)
        {
            throw new UserException(
                $"Cannot run {program}. Install it with 'dotnet tool install -g nanoff', "
                + "and open a new terminal so that it is on the PATH.", problem);
        }
    }
}
