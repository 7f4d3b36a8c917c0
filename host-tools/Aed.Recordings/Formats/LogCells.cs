using System.Numerics;
using Aed.Recordings.Input;

namespace Aed.Recordings.Formats;

/// <summary>Cells that the line-per-reading phone logs have in common.</summary>
internal static class LogCells
{
    public static Vector3 Vector(this RowReader row, int firstIndex) =>
        new((float)row.Number(firstIndex), (float)row.Number(firstIndex + 1), (float)row.Number(firstIndex + 2));

    /// <summary>In lower case, so that the same transmitter matches across logs.</summary>
    public static string Address(this RowReader row, int index) => row[index].ToString().ToLowerInvariant();
}
