using Aed.Common;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>
/// Tables that their headers, their names or the user explain: our CSV, phyphox, x-IMU3, NGIMU, plain CSV and a file a sensor.
/// </summary>
internal sealed class HeadedTables(ImportOptions options, ImportNotes notes)
{
    private const string Phyphox = "phyphox export";

    public RecognisedFormat? Recognise(IReadOnlyList<FileHead> heads)
    {
        var tables = ReadAll(heads);
        var main = tables.Find(table => table.Channels.Contains(Channel.Ax))
            ?? tables.Find(table => table.Channels.Contains(Channel.Pressure));
        if (main is null)
        {
            return null;
        }

        if (options.RateHz is not null && tables.Count > 1)
        {
            throw new UserException(
                $"--rate would time {tables[0].Head.File.Name} and {tables[1].Head.File.Name} alike, "
                + "but sensors run at their own rates. Name one file, or give the times' unit with --column time=1:UNIT.");
        }

        var unused = heads.Select(head => head.File).Except(tables.Select(table => table.Head.File)).ToList();
        if (unused.Count > 0)
        {
            string names = string.Join(", ", unused.Select(file => Path.GetFileName(file.Name)));
            notes.Once($"Not used, having no three-axis motion or pressure in known units: {names}.");
        }

        string name = NameOf(main.Head) ?? (tables.Count > 1 ? "a table for each sensor" : "plain CSV");
        return new RecognisedFormat(name, [.. tables.Select(table => table.ToStream(notes))], IsFromPhone: name == Phyphox);
    }

    private static string? NameOf(TableHead table)
    {
        bool Has(string header) => table.IndexOf(header) >= 0;
        if (Has("time_s"))
        {
            return "AED CSV";
        }

        if (Has("Gyroscope X (deg/s)") && Has("Timestamp (us)"))
        {
            return "x-IMU3 export";
        }

        if (Has("Gyroscope X (deg/s)") && Has("Time (s)"))
        {
            return "NGIMU export";
        }

        return Has("Time (s)") && (Has("Acceleration x (m/s^2)") || Has("X (m/s^2)") || Has("Altitude (m)")) ? Phyphox : null;
    }

    private List<SensorTable> ReadAll(IReadOnlyList<FileHead> heads)
    {
        var sensorFiles = heads.Select(SensorFile.Recognise).ToList();

        // Beside files of one sensor each, a column's number would otherwise fit every stray table too.
        var mappings = sensorFiles.Exists(file => file is not null) ? [] : options.Columns;
        var tables = new List<SensorTable>();
        foreach (var (head, sensorFile) in heads.Zip(sensorFiles))
        {
            if ((sensorFile is null ? Read(head, mappings) : Read(sensorFile)) is not { } table)
            {
                continue;
            }

            if (tables.Find(other => other.Channels.Intersect(table.Channels).Any()) is { } twin)
            {
                throw FormatRecogniser.SeveralRecordings(twin.Head.File, head.File);
            }

            tables.Add(table);
        }

        return tables;
    }

    private SensorTable? Read(SensorFile file)
    {
        var named = NamedColumns.Of(file.Table, file.Headings, file.Own(options.Columns));
        file.FillInUnit(named, notes);
        return Read(file.Table, named);
    }

    private SensorTable? Read(FileHead head, IReadOnlyList<ColumnMapping> mappings)
    {
        int Score(string[] cells) =>
            cells.Count(cell => Heading.Parse(cell) is not null) + mappings.Count(mapping => mapping.Find(cells) >= 0);

        return TableHead.Find(head, Score) is { } table
            ? Read(table, NamedColumns.Of(table, [.. table.Header.Select(Heading.Parse)], mappings))
            : null;
    }

    private SensorTable? Read(TableHead table, Dictionary<Channel, NamedColumn> named)
    {
        var columns = new Dictionary<Channel, Column>();
        foreach (var (channel, (index, unit)) in named.Where(column => column.Key != Channel.Time))
        {
            if (Units.Scale(channel, unit ?? "") is { } scale)
            {
                columns[channel] = new Column(index, scale);
            }
            else if (channel.Sensor() == Channel.Mx)
            {
                notes.Once($"{table.File.Name}: the magnetometer is in no known unit and was not used.");
            }
            else if (named.Count > 1)
            {
                throw new UserException(
                    $"{table.File.Name}: {table.Describe(index)} has no known unit. Put one in the header, "
                    + $"or add --column {channel.OptionName()}={index + 1}:UNIT ({Units.Choices(channel)}).");
            }
        }

        return columns.Count == 0 ? null : new SensorTable(table, Clock(table, named), columns);
    }

    private Func<RowClock> Clock(TableHead table, Dictionary<Channel, NamedColumn> named)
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
}
