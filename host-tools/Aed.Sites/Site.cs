namespace Aed.Sites;

/// <summary>A building. Heights share any one datum.</summary>
internal sealed record Site
{
    public required string Name { get; init; }

    /// <summary>Lowest first.</summary>
    public required IReadOnlyList<Floor> Floors { get; init; }

    public Floor? FindFloor(int level) => Floors.FirstOrDefault(floor => floor.Level == level);
}

internal sealed record Floor
{
    public required int Level { get; init; }

    public required double HeightM { get; init; }

    /// <summary>What the signs call it, where that differs from the level.</summary>
    public string? Label { get; init; }

    /// <summary>Landings on the stairs between this floor and the next one up.</summary>
    public int? Landings { get; init; }
}
