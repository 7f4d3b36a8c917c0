using Aed.Common;

namespace Aed.Recordings.Tables;

/// <summary>The user's word on one column, as in "ax=X:g".</summary>
/// <param name="Source">A header, or a column number counting from 1.</param>
internal sealed record ColumnMapping(Channel Channel, string Source, string? Unit)
{
    public static ColumnMapping Parse(string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [[>= 'A', ..] name, [_, ..] source] || !Enum.TryParse(name, ignoreCase: true, out Channel channel))
        {
            string names = string.Join(", ", Enum.GetNames<Channel>()).ToLowerInvariant();
            throw new UserException($"'{text}' is not a column mapping. Write NAME=HEADER:UNIT, where NAME is one of {names}.");
        }

        int colon = source.LastIndexOf(':');
        if (colon < 0)
        {
            return new ColumnMapping(channel, source, null);
        }

        string unit = source[(colon + 1)..];
        return Units.Scale(channel, unit) is null
            ? throw new UserException($"'{unit}' is not a unit for {name}. Use one of {Units.Choices(channel)}.")
            : new ColumnMapping(channel, source[..colon], unit);
    }

    /// <summary>The column's index among these cells, or -1.</summary>
    public int Find(string[] header)
    {
        int index = Array.FindIndex(header, cell => cell.Equals(Source, StringComparison.OrdinalIgnoreCase));
        return index < 0 && int.TryParse(Source, out int number) && number >= 1 && number <= header.Length ? number - 1 : index;
    }
}
