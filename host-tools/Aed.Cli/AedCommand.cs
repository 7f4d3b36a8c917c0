using System.CommandLine;

namespace Aed.Cli;

/// <summary>A command whose help ends with examples.</summary>
internal abstract class AedCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = examples;
}
