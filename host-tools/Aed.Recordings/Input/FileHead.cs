namespace Aed.Recordings.Input;

/// <summary>The first lines of a file, from which its format is recognised.</summary>
internal sealed record FileHead(InputFile File, IReadOnlyList<string> Lines)
{
    private const int MaxLines = 300;

    public bool IsText => !Lines.Take(3).Any(line => line.Contains('\0', StringComparison.Ordinal));

    public static FileHead Read(InputFile file)
    {
        using var text = file.OpenText();
        var chars = new char[LineLimitedReader.MaxLineChars];
        int count = text.ReadBlock(chars, 0, chars.Length);
        string[] lines = new string(chars, 0, count).Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        int wholeLines = count == chars.Length && lines.Length > 1 ? lines.Length - 1 : lines.Length;
        return new FileHead(file, lines[..Math.Min(wholeLines, MaxLines)]);
    }
}
