namespace Aed.Sites.Plans;

/// <summary>The words that plans use for each kind of shape.</summary>
internal static class ShapeKinds
{
    /// <summary>The first of these properties with a known word decides.</summary>
    public static readonly string[] Properties = ["kind", "type", "category", "room", "indoor"];

    // Matched by the start of a word, so plurals and spellings such as "Stairscase" and "B_Door" are found.
    private static readonly (string Stem, ShapeKind Kind)[] Stems =
    [
        ("door", ShapeKind.Door),
        ("opening", ShapeKind.Door),
        ("outline", ShapeKind.Outline),
        ("footprint", ShapeKind.Outline),
        ("block", ShapeKind.Block),
        ("column", ShapeKind.Block),
        ("wall", ShapeKind.Wall),
        ("facade", ShapeKind.Wall),
        ("fassade", ShapeKind.Wall),
        ("stair", ShapeKind.Stairs),
        ("steps", ShapeKind.Stairs),
        ("elevator", ShapeKind.Elevator),
        ("lift", ShapeKind.Elevator),
        ("escalator", ShapeKind.Escalator),
        ("furniture", ShapeKind.Furniture),
        ("corridor", ShapeKind.Corridor),
        ("hall", ShapeKind.Corridor),
        ("walkway", ShapeKind.Corridor),
        ("gallery", ShapeKind.Corridor),
        ("area", ShapeKind.Corridor),
        ("room", ShapeKind.Room),
        ("balcony", ShapeKind.Room),
    ];

    public static ShapeKind Parse(string? text)
    {
        string[] words = text?.Split([' ', '_', '-']) ?? [];
        return Array.Find(Stems, entry => words.Any(word => word.StartsWith(entry.Stem, StringComparison.OrdinalIgnoreCase)))
            .Kind;
    }

    public static string Name(ShapeKind kind) => kind.ToString().ToLowerInvariant();
}
