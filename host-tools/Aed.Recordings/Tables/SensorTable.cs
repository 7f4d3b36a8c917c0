using System.Numerics;
using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <summary>A table whose columns are known, read as samples.</summary>
internal sealed class SensorTable
{
    private readonly Func<RowClock> _newClock;
    private readonly Column?[] _columns = new Column?[(int)Channel.Pressure + 1];
    private readonly int _lastIndex;

    public SensorTable(TableHead head, Func<RowClock> newClock, IReadOnlyDictionary<Channel, Column> columns)
    {
        Head = head;
        _newClock = newClock;
        Channels = [.. columns.Keys];
        foreach (var (channel, column) in columns)
        {
            _columns[(int)channel] = column;
            _lastIndex = Math.Max(_lastIndex, column.Index);
        }

        RequireAllAxes(Channel.Ax, "acceleration");
        RequireAllAxes(Channel.Gx, "angular rate");
        RequireAllAxes(Channel.Mx, "magnetic field");
    }

    public TableHead Head { get; }

    public IReadOnlyList<Channel> Channels { get; }

    public EntryStream ToStream(ImportNotes notes) => EntryStream.Of(Head.File, Head.Syntax, NewParser, notes);

    private RowParser NewParser()
    {
        var clock = _newClock();

        // Some exporters leave out trailing empty cells. Otherwise a short row has lost some.
        bool isRagged = Head.Rows.SkipLast(1).Any(row => row.Length > 1 && row.Length <= _lastIndex);
        return row =>
        {
            if (row[0].Equals(Head.Header[0], StringComparison.Ordinal) && row[0] is [>= 'A', ..])
            {
                return null;
            }

            RequireAlignedCells(row, isRagged);
            var acceleration = ReadVector(row, Channel.Ax);
            var rate = ReadVector(row, Channel.Gx);
            var field = ReadVector(row, Channel.Mx);
            double? pressurePa = Read(row, Channel.Pressure);
            return acceleration is null && rate is null && field is null && pressurePa is null
                ? null
                : new Entry(new Sample(clock(row), acceleration, rate, field, pressurePa));
        };
    }

    private void RequireAlignedCells(RowReader row, bool isRagged)
    {
        int expected = Head.Header.Length;
        if ((row.Count <= _lastIndex && !isRagged) || (row.Count > expected && !row[expected].IsEmpty))
        {
            string hint = row.Count > expected && Head.Syntax.Separator == ','
                ? ". Decimal commas need semicolons between cells"
                : "";
            throw new FormatException($"it has {row.Count} cells and the header has {expected}{hint}");
        }
    }

    private double? Read(RowReader row, Channel channel) =>
        _columns[(int)channel] is { } column && column.Index < row.Count ? row.OptionalNumber(column.Index) * column.Scale : null;

    private Vector3? ReadVector(RowReader row, Channel first) =>
        (Read(row, first), Read(row, first + 1), Read(row, first + 2)) switch
        {
            ({ } x, { } y, { } z) => new Vector3((float)x, (float)y, (float)z),
            _ => null,
        };

    private void RequireAllAxes(Channel first, string sensor)
    {
        Channel[] missing = [.. first.Axes().Except(Channels)];
        if (missing.Length is 1 or 2)
        {
            throw new UserException(
                $"{Head.File.Name}: the {sensor} needs three axes, and no column holds {string.Join(" or ", missing).ToLowerInvariant()}.");
        }
    }
}
