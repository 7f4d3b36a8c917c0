using System.Collections.Concurrent;
using System.Text;

namespace Aed.Tests.Support;

/// <summary>Text that a test reads while a command is still writing it.</summary>
internal sealed class SharedText : TextWriter
{
    private readonly ConcurrentQueue<char> _characters = new();

    public override Encoding Encoding => Encoding.Unicode;

    public bool Contains(string text) => ToString().Contains(text, StringComparison.Ordinal);

    public override void Write(char value) => _characters.Enqueue(value);

    public override string ToString() => new([.. _characters]);
}
