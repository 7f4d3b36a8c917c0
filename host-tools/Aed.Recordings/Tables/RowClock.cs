using System.Globalization;
using System.Text.RegularExpressions;
using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <summary>Gives each row of a table its time in seconds.</summary>
internal delegate double RowClock(RowReader row);

/// <summary>The ways in which tables keep time. Each call starts a clock afresh, since some count rows.</summary>
internal static partial class RowClocks
{
    private const double Year2001S = 1e9;
    private const double Year2100S = 4.1e9;
    private static readonly double[] EpochScales = [1, 1e-3, 1e-6, 1e-9];

    public static Func<RowClock> Numeric(Column column) => () => row => row.Number(column.Index) * column.Scale;

    public static Func<RowClock> Even(double rateHz) => () =>
    {
        long count = 0;
        return _ => count++ / rateHz;
    };

    /// <summary>A 16-bit packet counter, which wraps.</summary>
    public static Func<RowClock> Counter(int index, double rateHz) => () =>
    {
        long? previous = null;
        return row =>
        {
            long counter = (long)row.Number(index);
            previous = previous is { } before ? before + unchecked((short)(counter - before)) : counter;
            return previous.Value / rateHz;
        };
    };

    /// <summary>The clock of a time column, whose unit may be unstated if the values leave no doubt.</summary>
    public static Func<RowClock> Of(TableHead table, int index, double? scale)
    {
        string first = table.FirstValue(index) ?? throw new UserException($"{table.File.Name} holds no readings.");
        if (IsoDateTime().IsMatch(first))
        {
            return () => row => ParseIso(row[index]);
        }

        if (scale is null && NumberText.TryParse(first, table.Syntax.HasDecimalComma, out double value))
        {
            // Epoch times in s, ms, µs and ns differ a thousandfold, so one of them at most is a date in this century.
            scale = EpochScales.Select(candidate => (double?)candidate)
                .FirstOrDefault(candidate => value * candidate is >= Year2001S and < Year2100S);
        }

        return scale is { } known
            ? Numeric(new Column(index, known))
            : throw new UserException(
                $"{table.File.Name}: {table.Describe(index)} has no known unit, and {RowReader.Quote(first)} is neither an ISO "
                + $"nor an epoch time. Add --column time={index + 1}:UNIT ({Units.Choices(Channel.Time)}), or --rate HZ.");
    }

    private static double ParseIso(ReadOnlySpan<char> cell) =>
        IsoDateTime().IsMatch(cell)
        && DateTimeOffset.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : throw new FormatException($"{RowReader.Quote(cell)} is not an ISO time such as 2026-03-01T09:30:00.250Z");

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d")]
    private static partial Regex IsoDateTime();
}
