using Aed.Common;
using Aed.Sites;

namespace Aed.Cli.Commands.Sites;

/// <summary>A site, for people.</summary>
internal static class SiteSummary
{
    public static void Write(TextWriter output, Site site, IReadOnlyDictionary<int, FloorPlan>? plans = null)
    {
        output.WriteLine($"{site.Name} (id {site.Id})");
        if (site.Address is { } address)
        {
            output.WriteLine(address);
        }

        if (site.Position is { } middle)
        {
            output.WriteLine($"Within {site.RadiusM:F0} m of {middle.LatitudeDeg:F6}, {middle.LongitudeDeg:F6}");
        }

        output.WriteLine();
        output.WriteLine(Row("Level", "Label", "Height, m", "Landings", "Plan"));
        foreach (var floor in site.Floors.Reverse())
        {
            string doubt = floor.HeightSigmaM is { } sigmaM ? $" ± {sigmaM:F2}" : "";
            string height = $"{Spoken.Height(floor.HeightM),7}{doubt}";
            output.WriteLine(
                Row($"{floor.Level}", floor.Label, height, $"{floor.Landings}", Describe(plans?.GetValueOrDefault(floor.Level))));
        }

        int Count(ConnectorKind kind) => site.Connectors.Count(connector => connector.Kind == kind);
        output.WriteLine();
        output.WriteLine(
            $"Entrances {site.Entrances.Count}, stairs {Count(ConnectorKind.Stairs)}, elevators {Count(ConnectorKind.Elevator)}, "
            + $"escalators {Count(ConnectorKind.Escalator)}, beacons {site.Beacons.Count}, tags {site.Tags.Count}");
    }

    public static void WriteSaved(TextWriter messages, string path, IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            messages.WriteLine($"note: {note}");
        }

        messages.WriteLine($"Wrote {path}. 'aed site check' says what it still lacks.");
    }

    private static string Row(string level, string? label, string height, string landings, string plan) =>
        $"{level,5}  {label,-10}  {height,-15}  {landings,-8}  {plan}".TrimEnd();

    private static string Describe(FloorPlan? plan) => plan is null
        ? ""
        : $"{plan.Bounds.Width:F0} x {plan.Bounds.Height:F0} m, "
            + $"rooms {plan.Of(ShapeKind.Room).Count()}, shapes {plan.Shapes.Count}";
}
