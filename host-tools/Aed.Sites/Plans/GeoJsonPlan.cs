using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Aed.Common;
using Aed.Sites.Files;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace Aed.Sites.Plans;

/// <summary>A GeoJSON plan as its file gives it, in metres or in degrees.</summary>
/// <param name="Epsg">The coordinate system that the file declares, if any.</param>
internal sealed partial record GeoJsonPlan(FloorPlan Plan, int? Epsg)
{
    public const int Version = 1;

    private const int Wgs84Epsg = 4326;
    private const double MaxCoordinate = 1e8;

    // No floor is 10 cm across, and no building 0.1 degrees.
    private const double MaxSpanInDegrees = 0.1;

    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    public bool IsInDegrees => Epsg is null ? Plan.Bounds.MaxExtent < MaxSpanInDegrees : Epsg == Wgs84Epsg;

    [GeneratedRegex(@"EPSG\W.*?\b([0-9]{4,6})""", RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCode { get; }

    public static GeoJsonPlan Read(string path)
    {
        var source = SourceFile.Read(path);
        try
        {
            return Read(source);
        }
        catch (JsonException problem)
        {
            throw source.SyntaxError(problem);
        }
    }

    /// <summary>A feature to a line, so that an error's line number finds it.</summary>
    public static string Write(FloorPlan plan)
    {
        var features = plan.Shapes.Select(shape => JsonSerializer.Serialize(
            new
            {
                type = "Feature",
                properties = new { kind = ShapeKinds.Name(shape.Kind), name = shape.Name },
                geometry = shape.Geometry,
            },
            Options));
        return $"{{\"type\":\"FeatureCollection\",\"version\":{Version},\"features\":[\n{string.Join(",\n", features)}\n]}}\n";
    }

    private static GeoJsonPlan Read(SourceFile source)
    {
        var shapes = new List<PlanShape>();
        int? epsg = null;
        var reader = new Utf8JsonReader(source.Utf8Bytes, SourceFile.JsonOptions);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isFeatures = reader.ValueTextEquals("features");
            bool isCrs = reader.ValueTextEquals("crs");
            reader.Read();
            if (isFeatures && reader.TokenType == JsonTokenType.StartArray)
            {
                ReadFeatures(ref reader, source, shapes);
            }
            else if (isCrs)
            {
                epsg = ParseEpsg(JsonElement.ParseValue(ref reader).GetRawText());
            }
            else
            {
                reader.Skip();
            }
        }

        reader.Read(); // Throws if anything follows.
        return shapes.Count > 0
            ? new GeoJsonPlan(new FloorPlan(shapes), epsg)
            : throw new UserException($"{source.Name} holds no shapes. A plan is a GeoJSON FeatureCollection.");
    }

    private static int? ParseEpsg(string crs) => EpsgCode.Match(crs) is { Success: true } code
        ? int.Parse(code.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    private static void ReadFeatures(ref Utf8JsonReader reader, SourceFile source, List<PlanShape> shapes)
    {
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            long offset = reader.TokenStartIndex;
            using var feature = JsonDocument.ParseValue(ref reader);
            try
            {
                shapes.AddRange(ReadShapes(feature.RootElement));
            }
            catch (Exception problem) when (problem is not OutOfMemoryException)
            {
                // The geometry library reports bad input through many exception types.
                string cause = problem is JsonException
                    ? "its geometry needs a known type, and coordinates that are numbers nested as that type requires."
                    : problem.Message.Split(" (Parameter")[0];
                throw source.ErrorAt(offset, $"this feature is not valid GeoJSON: {cause}");
            }
        }
    }

    private static List<PlanShape> ReadShapes(JsonElement feature)
    {
        if (!feature.TryGetProperty("geometry", out var member))
        {
            throw new FormatException("it has no \"geometry\".");
        }

        if (JsonSerializer.Deserialize<Geometry>(member, Options) is not { } geometry)
        {
            return [];
        }

        if (!geometry.Coordinates.All(point => Math.Abs(point.X) < MaxCoordinate && Math.Abs(point.Y) < MaxCoordinate))
        {
            throw new FormatException("a coordinate is out of range.");
        }

        var kind = ShapeKinds.Properties.Select(name => ShapeKinds.Parse(TextProperty(feature, name)))
            .FirstOrDefault(candidate => candidate != ShapeKind.Other);
        string? label = TextProperty(feature, "name");
        return [.. ValidParts(geometry).Select(part => new PlanShape(kind, part, label))];
    }

    /// <summary>Drawings are often a little wrong, with rings that cross themselves: those are mended.</summary>
    public static IEnumerable<Geometry> ValidParts(Geometry geometry) =>
        Parts(geometry.IsValid ? geometry : GeometryFixer.Fix(geometry)).Where(part => !part.IsEmpty);

    private static IEnumerable<Geometry> Parts(Geometry geometry) =>
        geometry is GeometryCollection collection ? collection.Geometries.SelectMany(Parts) : [geometry];

    private static string? TextProperty(JsonElement feature, string name)
    {
        if (!feature.TryGetProperty("properties", out var properties) || properties.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        return properties.EnumerateObject()
            .Where(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(property => property.Value.ValueKind == JsonValueKind.String ? property.Value.GetString() : null)
            .FirstOrDefault();
    }
}
