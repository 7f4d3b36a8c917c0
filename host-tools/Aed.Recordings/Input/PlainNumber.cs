using System.Runtime.CompilerServices;

namespace Aed.Recordings.Input;

/// <summary>
/// Reads a sign, up to 15 digits and a decimal mark. Numbers are much of a replay's work, and general parsers take longer.
/// The digits and their power of ten are exact, so one division rounds correctly.
/// </summary>
internal static class PlainNumber
{
    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>False for anything else, which may still be a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        value = 0;
        if (cell.IsEmpty)
        {
            return false;
        }

        // Signs follow no pattern, so they are taken without a branch.
        int signChars = cell[0] == '-' ? 1 : 0;
        var rest = cell[signChars..];
        long digits = 0;
        int wholeDigits = Append(rest, ref digits), decimals = 0;
        rest = rest[wholeDigits..];
        if (!rest.IsEmpty && rest[0] == decimalMark)
        {
            decimals = Append(rest[1..], ref digits);
            rest = rest[(1 + decimals)..];
        }

        if (!rest.IsEmpty || wholeDigits + decimals == 0 || wholeDigits + decimals >= PowersOfTen.Length)
        {
            return false;
        }

        value = (1 - (2 * signChars)) * digits / PowersOfTen[decimals];
        return true;
    }

    /// <summary>Appends the digits that the text starts with, and returns how many there were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Append(ReadOnlySpan<char> text, ref long digits)
    {
        int count = 0;
        for (; count < text.Length && char.IsAsciiDigit(text[count]); count++)
        {
            digits = (10 * digits) + (text[count] - '0');
        }

        return count;
    }
}
