using Aed.Common;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>Tables with units in their headers, or mapped by the user: our CSV, phyphox, x-IMU3, NGIMU and plain CSV.</summary>
internal static class HeadedTables
{
    private const string Phyphox = "phyphox export";

    public static RecognisedFormat? Recognise(IReadOnlyList<FileHead> heads, ImportOptions options, ImportNotes notes)
    {
        var tables = new List<SensorTable>();
        var unused = new List<string>();
        foreach (var head in heads)
        {
            if (Read(head, options, notes) is not { } table)
            {
                unused.Add(Path.GetFileName(head.File.Name));
                continue;
            }

            if (tables.Find(other => other.Channels.Intersect(table.Channels).Any()) is { } twin)
            {
                throw FormatRecogniser.SeveralRecordings(twin.Head.File, head.File);
            }

            tables.Add(table);
        }

        var main = tables.Find(table => table.Channels.Contains(Channel.Ax))
            ?? tables.Find(table => table.Channels.Contains(Channel.Pressure));
        if (main is null)
        {
            return null;
        }

        if (unused.Count > 0)
        {
            notes.Once($"Not used, having no three-axis motion or pressure in known units: {string.Join(", ", unused)}.");
        }

        string name = NameOf(main.Head);
        return new RecognisedFormat(name, [.. tables.Select(table => table.ToStream(notes))], IsFromPhone: name == Phyphox);
    }

    private static string NameOf(TableHead table) => table switch
    {
        _ when table.IndexOf("time_s") >= 0 => "AED CSV",
        _ when table.IndexOf("Timestamp (us)") == 0 && table.IndexOf("Gyroscope X (deg/s)") > 0 => "x-IMU3 export",
        _ when table.IndexOf("Time (s)") == 0 && table.IndexOf("Gyroscope X (deg/s)") > 0 => "NGIMU export",
        _ when table.IndexOf("Time (s)") == 0
            && (table.IndexOf("Acceleration x (m/s^2)") > 0 || table.IndexOf("Altitude (m)") > 0) => Phyphox,
        _ => "plain CSV",
    };

    private static SensorTable? Read(FileHead head, ImportOptions options, ImportNotes notes)
    {
        var table = TableHead.Find(
            head, cells => cells.Count(cell => Heading.Parse(cell) is not null)
                + options.Columns.Count(mapping => mapping.Find(cells) >= 0));
        if (table is null)
        {
            return null;
        }

        var named = NameColumns(table, options);
        var columns = new Dictionary<Channel, Column>();
        foreach (var (channel, (index, unit)) in named.Where(column => column.Key != Channel.Time))
        {
            if (Units.Scale(channel, unit ?? "") is { } scale)
            {
                columns[channel] = new Column(index, scale);
            }
            else if (channel is >= Channel.Mx and <= Channel.Mz)
            {
                notes.Once($"{table.File.Name}: the magnetometer is in no known unit and was not used.");
            }
            else if (named.Count > 1)
            {
                throw new UserException(
                    $"{table.File.Name}: column {RowReader.Quote(table.Header[index])} has no known unit. Put one in the header, "
                    + $"or add --column {channel.ToString().ToLowerInvariant()}={index + 1}:UNIT ({Units.Choices(channel)}).");
            }
        }

        return columns.Count == 0 ? null : new SensorTable(table, Clock(table, named, options), columns);
    }

    private static Func<RowClock> Clock(TableHead table, Dictionary<Channel, NamedColumn> named, ImportOptions options)
    {
        if (options.RateHz is { } rateHz)
        {
            return RowClocks.Even(rateHz);
        }

        return named.TryGetValue(Channel.Time, out var time)
            ? RowClocks.Of(table, time.Index, Units.Scale(Channel.Time, time.Unit ?? ""))
            : throw new UserException(
                $"{table.File.Name} has no time column. Add time_s, name one with --column time=HEADER:UNIT, or give --rate HZ.");
    }

    private static Dictionary<Channel, NamedColumn> NameColumns(TableHead table, ImportOptions options)
    {
        var named = new Dictionary<Channel, NamedColumn>();
        foreach (var mapping in options.Columns)
        {
            int index = mapping.Find(table.Header);
            named[mapping.Channel] = index >= 0
                ? new NamedColumn(index, mapping.Unit ?? Heading.Parse(table.Header[index])?.Unit)
                : throw new UserException($"{table.File.Name} has no column '{mapping.Source}'.");
        }

        var headings = table.Header
            .Select((cell, index) => (Heading: Heading.Parse(cell), Index: index))
            .Where(found => found.Heading is not null && named.Values.All(mapped => mapped.Index != found.Index))
            .ToLookup(found => found.Heading!.Channel, found => new NamedColumn(found.Index, found.Heading!.Unit));
        foreach (var rivals in headings.Where(group => !named.ContainsKey(group.Key)))
        {
            var withUnits = rivals.Where(column => column.Unit is not null).ToList();
            if (withUnits is [var first, var second, ..] && rivals.Key != Channel.Time)
            {
                throw new UserException(
                    $"{table.File.Name}: columns {first.Index + 1} and {second.Index + 1} both hold {RowReader.Quote(table.Header[first.Index])}. "
                    + $"Choose one, as in --column {rivals.Key.ToString().ToLowerInvariant()}={first.Index + 1}.");
            }

            named[rivals.Key] = withUnits.FirstOrDefault() ?? rivals.First();
        }

        return named;
    }

    private sealed record NamedColumn(int Index, string? Unit);
}
