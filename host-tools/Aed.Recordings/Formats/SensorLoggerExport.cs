using System.Numerics;
using Aed.Common;
using Aed.Recordings.Input;
using Aed.Recordings.Tables;

namespace Aed.Recordings.Formats;

/// <summary>The Sensor Logger app's export. Its files all have the same header, so only their names say what they hold.</summary>
internal static class SensorLoggerExport
{
    private const string TimeHeader = "seconds_elapsed";

    public static RecognisedFormat? Recognise(string path, IReadOnlyList<FileHead> heads, ImportNotes notes)
    {
        List<TableHead> sensors = [.. heads.Select(head => Find(head, TimeHeader)).OfType<TableHead>()];
        if (sensors.TrueForAll(table => table.IndexOf("time_s") >= 0))
        {
            return null;
        }

        var tables = new Dictionary<string, TableHead>();
        var metadata = heads.Where(head => head.File.Stem == "metadata").Select(head => Find(head, "platform"));
        foreach (var table in sensors.Concat(metadata.OfType<TableHead>()))
        {
            if (!tables.TryAdd(table.File.Stem, table))
            {
                throw FormatRecogniser.SeveralRecordings(tables[table.File.Stem].File, table.File);
            }
        }

        var acceleration = Acceleration(path, tables, notes);
        var pressure = Stream(tables, "barometer", notes, (Channel.Pressure, "pressure", Units.PascalsPerHectopascal));
        if (acceleration is null && pressure is null)
        {
            throw new UserException(
                $"{path} is from Sensor Logger but lacks TotalAcceleration.csv, Accelerometer.csv with Gravity.csv, "
                + "and Barometer.csv. Name the whole export, as a zip or folder.");
        }

        var rate = Axes(tables, "gyroscope", Channel.Gx, 1, notes);
        var field = Axes(tables, "magnetometer", Channel.Mx, 1, notes);
        EntryStream?[] streams = [acceleration, rate, field, pressure];
        return new RecognisedFormat("Sensor Logger export", [.. streams.OfType<EntryStream>()], IsFromPhone: true);
    }

    private static TableHead? Find(FileHead head, string header) =>
        head.Lines.Any(line => line.Contains(header, StringComparison.OrdinalIgnoreCase))
            ? TableHead.Find(head, cells => cells.Contains(header, StringComparer.OrdinalIgnoreCase) ? 1 : 0)
            : null;

    private static EntryStream? Acceleration(string path, Dictionary<string, TableHead> tables, ImportNotes notes)
    {
        if (Axes(tables, "totalacceleration", Channel.Ax, 1, notes) is { } total)
        {
            return total;
        }

        if (!tables.ContainsKey("accelerometer") || !tables.ContainsKey("gravity"))
        {
            notes.Once($"{path} has no acceleration with gravity, so only its pressure was used.");
            return null;
        }

        double sign = UpwardSign(path, tables.GetValueOrDefault("metadata"));
        var linear = Axes(tables, "accelerometer", Channel.Ax, sign, notes)!;
        return linear with { Entries = AddGravity(linear.Entries, Axes(tables, "gravity", Channel.Ax, sign, notes)!.Entries) };
    }

    // iOS reports the opposite of Android, unless the app was set to standardise.
    private static double UpwardSign(string path, TableHead? metadata)
    {
        string? Value(string name) => metadata?.IndexOf(name) is >= 0 and var index
            ? metadata.FirstValue(index)?.ToLowerInvariant()
            : null;

        return Value("platform") switch
        {
            "ios" => Value("standardisation") == "true" ? 1 : -1,
            "android" => 1,
            _ => throw new UserException(
                $"{path} has no Metadata.csv that names the platform, and the sign of gravity differs between iOS and Android."),
        };
    }

    private static IEnumerable<Entry> AddGravity(IEnumerable<Entry> linear, IEnumerable<Entry> gravity)
    {
        using var upcoming = gravity.GetEnumerator();
        bool hasUpcoming = upcoming.MoveNext();
        Vector3? gravityMps2 = null;
        foreach (var entry in linear)
        {
            for (; hasUpcoming && upcoming.Current.TimeS <= entry.TimeS; hasUpcoming = upcoming.MoveNext())
            {
                gravityMps2 = upcoming.Current.Sample.AccelerationMps2;
            }

            if (gravityMps2 is not null)
            {
                yield return new Entry(entry.Sample with { AccelerationMps2 = entry.Sample.AccelerationMps2 + gravityMps2 });
            }
        }
    }

    private static EntryStream? Axes(
        Dictionary<string, TableHead> tables, string stem, Channel first, double scale, ImportNotes notes) =>
        Stream(tables, stem, notes, (first, "x", scale), (first + 1, "y", scale), (first + 2, "z", scale));

    private static EntryStream? Stream(
        Dictionary<string, TableHead> tables, string stem, ImportNotes notes,
        params (Channel Channel, string Header, double Scale)[] wanted)
    {
        if (!tables.TryGetValue(stem, out var table))
        {
            return null;
        }

        Column ColumnOf(string header, double scale) => table.IndexOf(header) is >= 0 and var index
            ? new Column(index, scale)
            : throw new UserException($"{table.File.Name} has no column '{header}'.");

        var columns = wanted.ToDictionary(column => column.Channel, column => ColumnOf(column.Header, column.Scale));
        return new SensorTable(table, RowClocks.Numeric(ColumnOf(TimeHeader, 1)), columns).ToStream(notes);
    }
}
