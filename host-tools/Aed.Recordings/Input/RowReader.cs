using System.Buffers;
using System.Runtime.CompilerServices;
using Aed.Common;
using nietras.SeparatedValues;

namespace Aed.Recordings.Input;

/// <param name="FirstLine">Where the data starts, counting from 1.</param>
/// <param name="HasQuoting">Off for logs, whose free text (network names) may hold a lone quote.</param>
internal sealed record RowSyntax(char Separator, int FirstLine = 1, bool HasQuoting = false, bool HasDecimalComma = false);

/// <summary>The cells of a delimited text file, a row at a time.</summary>
internal sealed class RowReader : IDisposable
{
    /// <summary>A stray quote makes one cell of every row up to the next. A real note in a cell is a few lines at most.</summary>
    private const int MaxLinesInCell = 8;

    private const int MaxQuotedChars = 40;

    private static readonly SearchValues<char> Padding = SearchValues.Create(",;\t|\" \u001A\0");

    private readonly SepReader _reader;
    private readonly RowSyntax _syntax;
    private readonly string _name;
    private readonly char _decimalMark;

    // Lines, counted here because the parser's own start is one too high for the first row of a table without a header.
    private int _rowStart;
    private int _rowEnd = 1;

    public RowReader(TextReader text, RowSyntax syntax, string name)
    {
        // Titles are not CSV and may hold a lone quote, so the parser must not see them.
        for (int line = 1; line < syntax.FirstLine; line++)
        {
            text.ReadLine();
        }

        (_syntax, _name) = (syntax, name);
        _decimalMark = syntax.HasDecimalComma ? ',' : '.';
        _reader = Options(syntax).From(text);
    }

    public int Count { get; private set; }

    /// <summary>The file and line, for a message.</summary>
    public string Place => $"{_name}, line {_rowStart + _syntax.FirstLine - 1}";

    /// <summary>Without the spaces and quotes around it.</summary>
    public ReadOnlySpan<char> this[int index] => RawCell(index).Trim() switch
    {
        ['"', .. var quoted, '"'] when _syntax.HasQuoting => quoted.Trim(),
        var bare => bare,
    };

    private bool IsBlankOrComment
    {
        get
        {
            var text = _reader.Current.Span.TrimStart();
            return text is not [>= '0' and <= '9', ..] && (IsComment(text) || !text.ContainsAnyExcept(Padding));
        }
    }

    public static string[] Split(string line, char separator)
    {
        using var reader = (Options(new RowSyntax(separator, HasQuoting: true)) with { Unescape = true }).FromText(line);
        return reader.MoveNext() ? [.. reader.Current[..].ToStringsArray().Select(cell => cell.Trim().Trim('"'))] : [];
    }

    /// <summary>Shows a cell in a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> cell) =>
        $"'{string.Concat(cell[..Math.Min(cell.Length, MaxQuotedChars)].ToArray().Select(c => char.IsControl(c) ? ' ' : c))}'";

    /// <summary>Moves to the next row that is neither blank nor a comment.</summary>
    public bool MoveNext()
    {
        while (MoveToAnyRow())
        {
            if (_rowEnd - _rowStart > MaxLinesInCell)
            {
                throw new UserException($"{Place}: a quote is never closed.");
            }

            if (!IsBlankOrComment)
            {
                Count = _reader.Current.ColCount;
                return true;
            }
        }

        return false;
    }

    public double Number(int index)
    {
        double value = NumberOrNaN(index);
        return double.IsNaN(value) ? throw new FormatException($"cell {index + 1} has no value") : value;
    }

    /// <summary>NaN where the cell says that there is no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NumberOrNaN(int index)
    {
        var cell = RawCell(index);
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        return PlainNumber.TryParse(cell, _decimalMark, out double value) ? value : UnusualNumberOrNaN(index);
    }

    public void Dispose() => _reader.Dispose();

    // #N/A and #DIV/0! are a spreadsheet's errors, and must be reported.
    private static bool IsComment(ReadOnlySpan<char> text) =>
        text is (['#' or '%', ..] or ['/', '/', ..]) and not ['#', >= 'A' and <= 'Z', (>= 'A' and <= 'Z') or '/', ..];

    private static SepReaderOptions Options(RowSyntax syntax) => Sep.New(syntax.Separator).Reader(options => options with
    {
        HasHeader = false,
        DisableColCountCheck = true,
        DisableQuotesParsing = !syntax.HasQuoting,
    });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> RawCell(int index) =>
        (uint)index < (uint)Count ? _reader.Current[index].Span : throw TooFewCells();

    private FormatException TooFewCells() => new($"it has only {Count} cells");

    private double UnusualNumberOrNaN(int index)
    {
        var cell = this[index];
        if (NumberText.TryParse(cell, _syntax.HasDecimalComma, out double value))
        {
            return value;
        }

        return NumberText.IsMissing(cell)
            ? double.NaN
            : throw new FormatException($"cell {index + 1}, {Quote(cell)}, is not a number");
    }

    private bool MoveToAnyRow()
    {
        try
        {
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException problem)
        {
            throw new UserException($"{_name} has a quote that is never closed.", problem);
        }

        (_rowStart, _rowEnd) = (_rowEnd, _reader.Current.LineNumberToExcl);
        return true;
    }
}
