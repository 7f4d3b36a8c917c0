using Aed.Common;

namespace Aed.Recordings.Input;

/// <summary>Turns the current row into an entry, or null to pass over it.</summary>
/// <exception cref="FormatException">The row is malformed.</exception>
internal delegate Entry? RowParser(RowReader row);

/// <summary>The entries of one file, read lazily, in the file's own order.</summary>
internal sealed record EntryStream(InputFile File, IEnumerable<Entry> Entries)
{
    /// <summary>A malformed row is an error, unless it is the last: loggers are often stopped in mid-line.</summary>
    public static EntryStream Of(InputFile file, RowSyntax syntax, Func<RowParser> newParser, ImportNotes notes) =>
        new(file, Read(file, syntax, newParser, notes));

    private static IEnumerable<Entry> Read(InputFile file, RowSyntax syntax, Func<RowParser> newParser, ImportNotes notes)
    {
        using var text = file.OpenText();
        using var row = new RowReader(text, syntax, file.Name);
        var parse = newParser();
        var lastCells = new LastCells();
        string? problem = null;

        // Each entry waits for the next row, which shows that its own was whole.
        Entry? waiting = null;
        while (row.MoveNext())
        {
            if (problem is not null)
            {
                throw new UserException($"{problem}.");
            }

            if (waiting is { } entry)
            {
                yield return entry;
            }

            lastCells.Add(row[row.Count - 1].Length);
            try
            {
                waiting = parse(row);
            }
            catch (FormatException malformed)
            {
                (waiting, problem) = (null, $"{row.Place}: {malformed.Message}");
            }
        }

        if (file.IsCutOff)
        {
            notes.Once($"{file.Name} is cut off in the middle of its compressed data. Only the part before was read.");
        }
        else if (problem is not null)
        {
            notes.Once($"{problem}. This last line looks cut off and was left out.");
        }
        else if (text.IsInMidLine && lastCells.IsLatestStunted)
        {
            notes.Once($"{row.Place}: this last line looks cut off in its last cell, and was left out.");
        }
        else if (waiting is { } last)
        {
            yield return last;
        }
    }

    /// <summary>A number that is cut short is still a number. Only the rows before it show that it should be longer.</summary>
    private sealed class LastCells
    {
        private const int RowsToCompare = 10;

        private int _shortestChars = int.MaxValue;
        private long _rows;

        public bool IsLatestStunted { get; private set; }

        public void Add(int chars)
        {
            IsLatestStunted = chars > 0 && chars < _shortestChars && _rows >= RowsToCompare;
            if (chars > 0)
            {
                _shortestChars = Math.Min(_shortestChars, chars);
                _rows++;
            }
        }
    }
}
