using System.Numerics;
using System.Runtime.CompilerServices;
using Aed.Common;
using Aed.Recordings.Input;

namespace Aed.Recordings.Tables;

/// <summary>A table whose columns are known, read as samples.</summary>
internal sealed class SensorTable
{
    private readonly Func<RowClock> _newClock;
    private readonly Column?[] _columns = new Column?[(int)Channel.Pressure + 1];
    private readonly int _lastIndex;

    /// <summary>Some exporters leave out trailing empty cells. Otherwise a short row has lost some.</summary>
    private readonly bool _isRagged;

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

        _isRagged = head.Rows.SkipLast(1).Any(row => row.Length > 1 && row.Length <= _lastIndex);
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
        return row => Parse(row, clock);
    }

    private Entry? Parse(RowReader row, RowClock clock)
    {
        if (row[0] is [>= 'A', ..] and var first && first.SequenceEqual(Head.Header[0]))
        {
            return null;
        }

        int expected = Head.Header.Length;
        if ((row.Count <= _lastIndex && !_isRagged) || (row.Count > expected && !row[expected].IsEmpty))
        {
            throw Misaligned(row.Count, expected);
        }

        var acceleration = ReadVector(row, Channel.Ax);
        var rate = ReadVector(row, Channel.Gx);
        var field = ReadVector(row, Channel.Mx);
        double? pressurePa = Read(row, Channel.Pressure) is var pa && double.IsNaN(pa) ? null : pa;
        return acceleration is null && rate is null && field is null && pressurePa is null
            ? null
            : new Entry(new Sample(clock(row), acceleration, rate, field, pressurePa));
    }

    private FormatException Misaligned(int cells, int expected)
    {
        string hint = cells > expected && Head.Syntax.Separator == ',' ? ". Decimal commas need semicolons between cells" : "";
        return new FormatException($"it has {cells} cells and the header has {expected}{hint}");
    }

    /// <summary>NaN where there is no reading.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(RowReader row, Channel channel) =>
        _columns[(int)channel] is { } column && column.Index < row.Count
            ? row.NumberOrNaN(column.Index) * column.Scale
            : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3? ReadVector(RowReader row, Channel first)
    {
        double x = Read(row, first), y = Read(row, first + 1), z = Read(row, first + 2);
        return double.IsNaN(x + y + z) ? null : new Vector3((float)x, (float)y, (float)z);
    }

    private void RequireAllAxes(Channel first, string sensor)
    {
        Channel[] missing = [.. first.Axes().Except(Channels)];
        if (missing.Length is 1 or 2)
        {
            string names = string.Join(" or ", missing.Select(axis => axis.OptionName()));
            throw new UserException($"{Head.File.Name}: the {sensor} needs three axes, and no column holds {names}.");
        }
    }
}
