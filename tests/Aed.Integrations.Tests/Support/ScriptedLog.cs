using Aed.Link;

namespace Aed.Integrations.Tests;

internal sealed class ScriptedLog : IConsoleLog
{
    public bool HasRoom { get; set; } = true;

    public bool IsWhole { get; set; } = true;

    public IReadOnlyList<Erasure> Erasures { get; set; } = [];

    public IReadOnlyList<Erasure> ReadErasures() => Erasures;

    public void Note(string message)
    {
        // The test console keeps the same messages.
    }
}
