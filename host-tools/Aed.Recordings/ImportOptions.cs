using Aed.Recordings.Tables;

namespace Aed.Recordings;

/// <summary>What the user knows about a table that its header does not say.</summary>
internal sealed record ImportOptions
{
    public IReadOnlyList<ColumnMapping> Columns { get; init; } = [];

    /// <summary>Evenly spaces the rows, in place of any time column.</summary>
    public double? RateHz { get; init; }
}
