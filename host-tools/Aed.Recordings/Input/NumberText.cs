using System.Globalization;
using System.Text.RegularExpressions;

namespace Aed.Recordings.Input;

/// <summary>Reads numbers as spreadsheets write them: either decimal mark, and grouped thousands.</summary>
internal static partial class NumberText
{
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsWhiteSpace() || MissingValue().IsMatch(cell);

    /// <summary>Whether these cells, taken together, mark decimals with a comma.</summary>
    public static bool UsesDecimalComma(IEnumerable<string> cells) =>
        cells.Sum(cell => (TryParse(cell, true, out _) ? 1 : 0) - (TryParse(cell, false, out _) ? 1 : 0)) > 0;

    public static bool TryParse(ReadOnlySpan<char> cell, bool hasDecimalComma, out double value)
    {
        if (PlainNumber.TryParse(cell, hasDecimalComma ? ',' : '.', out value))
        {
            return true;
        }

        var format = hasDecimalComma ? CommaFormat : NumberFormatInfo.InvariantInfo;
        if (!double.TryParse(cell, NumberStyles.Float, format, out value))
        {
            string text = cell.Trim().ToString().Replace('\u2212', '-');
            var grouped = Grouped().Match(text);
            if (grouped.Success && grouped.Groups["mark"].Value != format.NumberDecimalSeparator)
            {
                text = text.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
            }

            if (!double.TryParse(text, NumberStyles.Float, format, out value))
            {
                return false;
            }
        }

        return double.IsFinite(value);
    }

    [GeneratedRegex(@"^\s*(nan|#?n/?a|null|none|-)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex MissingValue();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(?<mark>[.,'\u2019\s])\d{3}(\k<mark>\d{3})*((?!\k<mark>)[.,]\d+)?$")]
    private static partial Regex Grouped();
}
