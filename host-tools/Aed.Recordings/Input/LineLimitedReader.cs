using Aed.Common;

namespace Aed.Recordings.Input;

/// <summary>Refuses an endless line before the CSV parser has buffered it.</summary>
internal sealed class LineLimitedReader(TextReader text, string name) : TextReader
{
    public const int MaxLineChars = 65_536;

    private int _lineChars;

    /// <summary>What has been read does not end with a line end.</summary>
    public bool IsInMidLine => _lineChars > 0;

    public override int Peek() => text.Peek();

    public override int Read() => text.Read();

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var chunk = buffer[..text.Read(buffer[..Math.Min(buffer.Length, MaxLineChars)])];
        int firstBreak = chunk.IndexOfAny('\r', '\n');
        _lineChars += firstBreak < 0 ? chunk.Length : firstBreak;
        if (_lineChars > MaxLineChars)
        {
            throw new UserException($"{name} has a line of over {MaxLineChars} characters, so it is not a recording.");
        }

        if (firstBreak >= 0)
        {
            _lineChars = chunk.Length - 1 - chunk.LastIndexOfAny('\r', '\n');
        }

        return chunk.Length;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }
}
