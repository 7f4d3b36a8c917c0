using System.Buffers;
using System.Globalization;

namespace Aed.Station.Export;

/// <summary>Writes CSV in which no text can be taken for a formula by a spreadsheet. Numbers stay numbers.</summary>
internal static class SafeCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");

    public static void WriteRow(TextWriter writer, params object?[] cells)
    {
        writer.Write(string.Join(',', cells.Select(Format)));
        writer.Write('\n');
    }

    private static string Format(object? cell) => cell switch
    {
        null => "",
        string text => Quote(text),
        bool flag => flag ? "1" : "0",
        double number => number.ToString("0.###", CultureInfo.InvariantCulture),
        DateTimeOffset moment => moment.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture)!,
    };

    private static string Quote(string text)
    {
        // Spreadsheets in many countries split at semicolons, so text after one can start a cell too.
        string defused = string.Join(';', text.Split(';').Select(Defuse));
        return defused.AsSpan().ContainsAny(NeedQuotes) ? $"\"{defused.Replace("\"", "\"\"")}\"" : defused;
    }

    private static string Defuse(string text) =>
        text.AsSpan().TrimStart().TrimStart('"') is [var first, ..] && FormulaStarts.Contains(first) ? $"'{text}" : text;
}
