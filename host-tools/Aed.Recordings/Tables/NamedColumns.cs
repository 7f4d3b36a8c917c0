using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <param name="Unit">As it is spelt, which may be no known unit. Null where none is given.</param>
internal sealed record NamedColumn(int Index, string? Unit);

/// <summary>Settles which column holds what. The user's word overrules the header's.</summary>
internal static class NamedColumns
{
    /// <param name="headings">What each column is said to hold, if anything.</param>
    public static Dictionary<Channel, NamedColumn> Of(
        TableHead table, IReadOnlyList<Heading?> headings, IReadOnlyList<ColumnMapping> mappings)
    {
        var named = new Dictionary<Channel, NamedColumn>();
        foreach (var mapping in mappings)
        {
            int index = mapping.Find(table.Header);
            if (index < 0)
            {
                throw new UserException(
                    $"{table.File.Name} has no column '{mapping.Source}'. "
                    + $"Its {table.Header.Length} columns start {RowReader.Quote(string.Join(", ", table.Header))}.");
            }

            named[mapping.Channel] = new NamedColumn(index, mapping.Unit ?? headings[index]?.Unit);
        }

        RequireOneUseOfEach(table, named);
        var unmapped = Enumerable.Range(0, headings.Count)
            .Where(index => headings[index] is { } heading && !named.ContainsKey(heading.Channel))
            .Except(named.Values.Select(column => column.Index))
            .ToLookup(index => headings[index]!.Channel, index => new NamedColumn(index, headings[index]!.Unit));
        foreach (var rivals in unmapped)
        {
            named[rivals.Key] = Choose(table, rivals.Key, [.. rivals]);
        }

        ShareUnits(named, mappings);
        return named;
    }

    private static void RequireOneUseOfEach(TableHead table, Dictionary<Channel, NamedColumn> named)
    {
        if (named.GroupBy(column => column.Value.Index).FirstOrDefault(uses => uses.Count() > 1) is { } shared)
        {
            string names = string.Join(" and ", shared.Select(column => column.Key.OptionName()));
            throw new UserException($"{table.File.Name}: --column gives column {shared.Key + 1} to {names}.");
        }
    }

    private static NamedColumn Choose(TableHead table, Channel channel, List<NamedColumn> rivals)
    {
        var withUnits = rivals.FindAll(column => column.Unit is not null);
        if (withUnits is [var first, var second, ..] && channel != Channel.Time)
        {
            throw new UserException(
                $"{table.File.Name}: columns {first.Index + 1} and {second.Index + 1} both hold "
                + $"{RowReader.Quote(table.Header[first.Index])}. "
                + $"Choose one, as in --column {channel.OptionName()}={first.Index + 1}.");
        }

        return withUnits.FirstOrDefault() ?? rivals[0];
    }

    /// <summary>No sensor has axes in different units, so the user's unit for one is the unit of all three.</summary>
    private static void ShareUnits(Dictionary<Channel, NamedColumn> named, IReadOnlyList<ColumnMapping> mappings)
    {
        var withUnits = mappings.Where(mapping => mapping.Unit is not null).ToList();
        foreach (var mapping in withUnits)
        {
            foreach (var axis in mapping.Channel.Axes().Except(withUnits.Select(other => other.Channel)).Where(named.ContainsKey))
            {
                named[axis] = named[axis] with { Unit = mapping.Unit };
            }
        }
    }
}
