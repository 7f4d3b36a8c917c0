using System.Buffers;
using Aed.Common;
using nietras.SeparatedValues;

namespace Aed.Recordings.Input;

/// <summary>Turns the current row into an entry, or null to pass over it.</summary>
/// <exception cref="FormatException">The row is malformed.</exception>
internal delegate Entry? RowParser(RowReader row);

/// <param name="FirstLine">Where the data starts, counting from 1.</param>
/// <param name="HasQuoting">Off for logs, whose free text (network names) may hold a lone quote.</param>
internal sealed record RowSyntax(char Separator, int FirstLine = 1, bool HasQuoting = false, bool HasDecimalComma = false);

/// <summary>The cells of a delimited text file, a row at a time.</summary>
internal sealed class RowReader
{
    private const int MaxLinesInCell = 8;

    private static readonly SearchValues<char> Padding = SearchValues.Create(",;\t|\" \u001A\0");

    private readonly SepReader _reader;
    private readonly RowSyntax _syntax;

    // Lines, counted here because the parser's own start is one too high for the first row of a table without a header.
    private int _rowStart;
    private int _rowEnd = 1;

    private RowReader(SepReader reader, RowSyntax syntax)
    {
        _reader = reader;
        _syntax = syntax;
    }

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int index] =>
        index >= 0 && index < Count
            ? _reader.Current[index].Span.Trim()
            : throw new FormatException($"it has only {Count} cells");

    private int LineNumber => _rowStart + _syntax.FirstLine - 1;

    // A stray quote makes one cell of every row up to the next quote. A real note in a cell is a few lines at most.
    private bool HasSwallowedRows => _rowEnd - _rowStart > MaxLinesInCell;

    private bool IsBlankOrComment
    {
        get
        {
            var text = _reader.Current.Span.TrimStart();
            return IsComment(text) || !text.ContainsAnyExcept(Padding);
        }
    }

    public static string[] Split(string line, char separator)
    {
        using var reader = Options(new RowSyntax(separator, HasQuoting: true)).FromText(line);
        return reader.MoveNext() ? [.. reader.Current[..].ToStringsArray().Select(cell => cell.Trim().Trim('"'))] : [];
    }

    /// <summary>A malformed row is an error, unless it is the last: loggers are often stopped in mid-line.</summary>
    public static IEnumerable<Entry> ReadEntries(InputFile file, RowSyntax syntax, Func<RowParser> newParser, ImportNotes notes)
    {
        using var text = file.OpenText();
        SkipLines(text, syntax.FirstLine - 1);
        using var reader = Options(syntax).From(text);
        var row = new RowReader(reader, syntax);
        var parse = newParser();
        string? problem = null;
        while (row.MoveNext(file))
        {
            if (row.HasSwallowedRows)
            {
                throw new UserException($"{file.Name}, line {row.LineNumber}: a quote is never closed.");
            }

            if (row.IsBlankOrComment)
            {
                continue;
            }

            if (problem is not null)
            {
                throw new UserException($"{problem}.");
            }

            Entry? entry = null;
            try
            {
                entry = parse(row);
            }
            catch (FormatException malformed)
            {
                problem = $"{file.Name}, line {row.LineNumber}: {malformed.Message}";
            }

            if (entry is { } found)
            {
                yield return found;
            }
        }

        if (problem is not null)
        {
            notes.Once($"{problem}. This last line looks cut off and was left out.");
        }
    }

    public double Number(int index) => OptionalNumber(index) ?? throw new FormatException($"cell {index + 1} has no value");

    public double? OptionalNumber(int index)
    {
        var cell = this[index];
        if (cell.IsEmpty)
        {
            return null;
        }

        if (NumberText.TryParse(cell, _syntax.HasDecimalComma, out double value))
        {
            return value;
        }

        return NumberText.IsMissing(cell) ? null : throw new FormatException($"cell {index + 1}, {Quote(cell)}, is not a number");
    }

    /// <summary>Shows a cell in a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> cell) =>
        $"'{string.Concat(cell[..Math.Min(cell.Length, 40)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))}'";

    // #N/A and #DIV/0! are a spreadsheet's errors, and must be reported.
    private static bool IsComment(ReadOnlySpan<char> text) =>
        text is (['#' or '%', ..] or ['/', '/', ..]) and not ['#', >= 'A' and <= 'Z', (>= 'A' and <= 'Z') or '/', ..];

    private static SepReaderOptions Options(RowSyntax syntax) => Sep.New(syntax.Separator).Reader(options => options with
    {
        HasHeader = false,
        DisableColCountCheck = true,
        DisableQuotesParsing = !syntax.HasQuoting,
        Unescape = syntax.HasQuoting,
    });

    // Titles are not CSV and may hold a lone quote, so the parser must not see them.
    private static void SkipLines(TextReader text, int count)
    {
        for (int line = 0; line < count; line++)
        {
            text.ReadLine();
        }
    }

    private bool MoveNext(InputFile file)
    {
        try
        {
            bool hasRow = _reader.MoveNext();
            (_rowStart, _rowEnd) = (_rowEnd, _reader.Current.LineNumberToExcl);
            Count = hasRow ? _reader.Current.ColCount : 0;
            return hasRow;
        }
        catch (NotSupportedException problem)
        {
            throw new UserException($"{file.Name} has a quote that is never closed.", problem);
        }
    }
}
