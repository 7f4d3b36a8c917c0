using System.Text.RegularExpressions;
using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <summary>
/// A table of one sensor that only the file's name identifies, such as acc.csv. Its columns are headed x, y and z, or it has no
/// header and they follow the time.
/// </summary>
internal sealed partial record SensorFile(TableHead Table, Channel Sensor, IReadOnlyList<Heading?> Headings)
{
    public static SensorFile? Recognise(FileHead head)
    {
        if (Heading.SensorNamed(head.File.Stem) is not { } sensor)
        {
            return null;
        }

        var axes = sensor.Axes();
        if (TableHead.Find(head, cells => cells.Count(AxisHeading().IsMatch) == axes.Length ? 1 : 0) is { } headed)
        {
            return new SensorFile(headed, sensor, [.. headed.Header.Select(cell => AxisOf(sensor, cell) ?? Heading.Parse(cell))]);
        }

        return FindBare(head, columns: 1 + axes.Length) is { } bare
            ? new SensorFile(bare, sensor, [.. axes.Prepend(Channel.Time).Select(channel => new Heading(channel, null))])
            : null;
    }

    /// <summary>The mappings that concern this file, among those for a whole folder.</summary>
    public List<ColumnMapping> Own(IEnumerable<ColumnMapping> mappings) =>
        [.. mappings.Where(mapping => mapping.Channel == Channel.Time || mapping.Channel.Sensor() == Sensor)];

    /// <summary>Where no unit is stated, takes the one that the readings' size allows, and says so.</summary>
    public void FillInUnit(Dictionary<Channel, NamedColumn> named, ImportNotes notes)
    {
        Channel[] axes = [.. Sensor.Axes().Where(named.ContainsKey)];
        if (axes.Length == 0 || axes.Any(axis => named[axis].Unit is not null))
        {
            return;
        }

        double size = Math.Sqrt(axes.Sum(axis => Math.Pow(Table.Mean(named[axis].Index), 2)));
        if (Units.Fitting(Sensor, size) is not { } unit)
        {
            return;
        }

        string reason = Sensor == Channel.Gx ? "which its readings cannot confirm" : "the only unit that fits its readings";
        notes.Once(
            $"{Path.GetFileName(Table.File.Name)} states no unit and was read as {unit}, {reason}. "
            + $"Another is given with --column {axes[0].OptionName()}={named[axes[0]].Index + 1}:UNIT.");
        foreach (var axis in axes)
        {
            named[axis] = named[axis] with { Unit = unit };
        }
    }

    /// <summary>A title may stand above the readings. A header may not, since it could put them in any order.</summary>
    private static TableHead? FindBare(FileHead head, int columns)
    {
        bool Fits(string[] cells) => cells.Count(cell => cell.Length > 0) == columns && !cells.Take(columns).Contains("");

        if (TableHead.Find(head, cells => Fits(cells) && TableHead.IsData(cells) ? 1 : 0) is not { } table)
        {
            return null;
        }

        var above = head with { Lines = [.. head.Lines.Take(table.Syntax.FirstLine - 1)] };
        return TableHead.Find(above, cells => Fits(cells) || cells.Any(cell => Heading.Parse(cell) is not null) ? 1 : 0) is null
            ? table
            : null;
    }

    private static Heading? AxisOf(Channel sensor, string cell)
    {
        var match = AxisHeading().Match(cell);
        if (!match.Success)
        {
            return null;
        }

        int axis = sensor == Channel.Pressure ? 0 : char.ToLowerInvariant(cell[0]) - 'x';
        return new Heading(sensor + axis, match.Groups["unit"] is { Success: true } unit ? unit.Value : null);
    }

    [GeneratedRegex(@"^[xyzXYZ]\s*([(\[](?<unit>.*)[)\]])?$")]
    private static partial Regex AxisHeading();
}
