using System.CommandLine;

namespace Aed.Cli;

internal static class BulkOutputExtension
{
    /// <summary>Standard output for a command that prints many rows: buffered, and flushed when the program ends.</summary>
    public static TextWriter BulkOutput(this ParseResult parsed)
    {
        if (parsed.InvocationConfiguration.Output is StreamWriter stream)
        {
            stream.AutoFlush = false;
        }

        return parsed.InvocationConfiguration.Output;
    }
}
