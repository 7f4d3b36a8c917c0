using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <summary>A table's header and first rows, found below any title or comments.</summary>
internal sealed record TableHead(InputFile File, string[] Header, IReadOnlyList<string[]> Rows, RowSyntax Syntax)
{
    private const int MaxTitleLines = 60;
    private const int RowsToInspect = 50;
    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    /// <summary>Takes the line and separator whose cells score highest, or gives null if none scores at all.</summary>
    public static TableHead? Find(FileHead head, Func<string[], int> score)
    {
        (int Line, char Separator, int Score) best = default;
        for (int line = 0; line < Math.Min(head.Lines.Count, MaxTitleLines); line++)
        {
            if (best.Score > 0 && !HasWord(head.Lines[line]))
            {
                continue;
            }

            foreach (char separator in Separators.Where(head.Lines[line].Contains))
            {
                int points = score(SplitHeader(head.Lines[line], separator));
                if (points > best.Score && (separator != ' ' || best.Score == 0 || best.Line != line))
                {
                    best = (line, separator, points);
                }
            }
        }

        return best.Score == 0 ? null : At(head, best.Line, best.Separator);
    }

    public int IndexOf(string name) => Array.FindIndex(Header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The first cell with a value in this column.</summary>
    public string? FirstValue(int index) =>
        Rows.Where(row => index < row.Length).Select(row => row[index]).FirstOrDefault(cell => !NumberText.IsMissing(cell));

    /// <summary>Of the first rows' numbers in this column. NaN if there are none.</summary>
    public double Mean(int index) => Rows
        .Select(row => index < row.Length && NumberText.TryParse(row[index], Syntax.HasDecimalComma, out double value)
            ? value
            : (double?)null)
        .Average() ?? double.NaN;

    /// <summary>A column, for a message.</summary>
    public string Describe(int index) => IsData(Header) ? $"column {index + 1}" : $"column {RowReader.Quote(Header[index])}";

    public static bool IsData(string[] cells) =>
        cells.All(cell => NumberText.IsMissing(cell) || NumberText.TryParse(cell.Replace(',', '.'), false, out _));

    // A lone letter is an exponent's, or part of an ISO time.
    private static bool HasWord(string line)
    {
        for (int index = 1; index < line.Length; index++)
        {
            if (char.IsLetter(line[index - 1]) && char.IsLetter(line[index]))
            {
                return true;
            }
        }

        return false;
    }

    // NumPy writes its header as a comment.
    private static string[] SplitHeader(string line, char separator) => RowReader.Split(line.TrimStart('#', ' '), separator);

    private static TableHead At(FileHead head, int line, char separator)
    {
        string[] header = SplitHeader(head.Lines[line], separator);
        int firstRow = IsData(header) ? line : line + 1;
        var rows = head.Lines.Skip(firstRow)
            .Where(text => !string.IsNullOrWhiteSpace(text) && text[0] != '#')
            .Take(RowsToInspect)
            .Select(text => RowReader.Split(text, separator))
            .ToList();
        bool hasDecimalComma = NumberText.UsesDecimalComma(rows.SelectMany(row => row));
        return new TableHead(head.File, header, rows, new RowSyntax(separator, firstRow + 1, HasQuoting: true, hasDecimalComma));
    }
}
