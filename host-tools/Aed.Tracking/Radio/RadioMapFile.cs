using System.Text.Json;
using System.Text.Json.Serialization;
using Aed.Common;
using Aed.Recordings;
using Aed.Sites.Files;

namespace Aed.Tracking.Radio;

/// <summary>Stores a radio map as versioned JSON, gzipped if its name ends in .gz.</summary>
internal static partial class RadioMapFile
{
    private const string Format = "aed-radio-map";
    private const int Version = 1;
    private const double FarthestM = 1e8;
    private const double StrongestFieldUt = 1e5;

    public static void Save(RadioMap map, string path)
    {
        var document = new Document(Format, Version, [.. map.Layers], map.CompassOffsetDeg, [.. map.MagneticLayers]);
        AtomicFile.WriteText(path, text => text.Write(JsonSerializer.Serialize(document, DocumentJson.Default.Document)));
    }

    /// <summary>Reads maps of different floors as one.</summary>
    public static RadioMap Load(IReadOnlyList<string> paths)
    {
        var maps = paths.Select(Load).ToList();
        var layers = maps.SelectMany(map => map.Layers).ToList();
        if (layers.GroupBy(layer => (layer.Level, layer.Radio)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new UserException(
                $"Floor {twice.Key.Level} is mapped twice in {string.Join(" and ", paths)}. "
                + "Survey each floor's walks together, with its --floor.");
        }

        return new RadioMap(
            layers,
            [.. maps.SelectMany(map => map.MagneticLayers)],
            maps.Select(map => map.CompassOffsetDeg).FirstOrDefault(offset => offset is not null));
    }

    private static RadioMap Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException($"There is no radio map file at {path}. Make one with 'aed survey'.");
        }

        var json = SourceFile.Read(path).Utf8Bytes;
        try
        {
            CheckHeader(JsonSerializer.Deserialize(json, DocumentJson.Default.Header), path);
            var document = JsonSerializer.Deserialize(json, DocumentJson.Default.Document)!;
            return IsSound(document)
                ? new RadioMap(document.Layers, document.Magnetic ?? [], document.CompassOffsetDeg)
                : throw new UserException(
                    $"{path} is a damaged radio map: a value is missing or out of range. Run 'aed survey' again.");
        }
        catch (JsonException problem)
        {
            throw new UserException(
                $"{path} is not a radio map, or is damaged (line {problem.LineNumber + 1}, at {problem.Path}). "
                + "Make one with 'aed survey'.", problem);
        }
    }

    private static void CheckHeader(Header? header, string path)
    {
        if (header?.Format != Format)
        {
            throw new UserException($"{path} is not a radio map. Make one with 'aed survey'.");
        }

        if (header.Version != Version)
        {
            throw new UserException(
                $"{path} is a version {header.Version} radio map, and this aed reads version {Version}. "
                + "Update aed, or run 'aed survey' again.");
        }
    }

    private static bool IsSound(Document document) =>
        document.Layers.Length > 0
        && Array.TrueForAll(document.Layers, IsSound)
        && Array.TrueForAll(document.Magnetic ?? [], layer => layer?.Readings.Length > 0 && layer.Readings.All(IsSound))
        && double.IsFinite(document.CompassOffsetDeg ?? 0);

    private static bool IsSound(MagneticReading? reading) =>
        reading is { XM: > -FarthestM and < FarthestM, YM: > -FarthestM and < FarthestM }
        && reading.FieldUt.Length() < StrongestFieldUt;

    private static bool IsSound(RadioLayer? layer) =>
        layer is { Fingerprints.Length: > 0 }
        && Enum.IsDefined(layer.Radio)
        && layer.Addresses.OfType<string>().Distinct().Count() == layer.Addresses.Length
        && Array.TrueForAll(layer.Fingerprints, print => IsSound(print, layer.Addresses.Length));

    private static bool IsSound(Fingerprint? print, int addresses) =>
        print is { XM: > -FarthestM and < FarthestM, YM: > -FarthestM and < FarthestM }
        && print.Transmitters.Length == print.RssiDbm.Length
        && Array.TrueForAll(print.Transmitters, index => index >= 0 && index < addresses)
        && Array.TrueForAll(print.RssiDbm, rssiDbm => rssiDbm is >= ScanAssembler.WeakestDbm and <= 0);

    private sealed record Header(string? Format = null, int Version = 0);

    private sealed record Document(
        string Format, int Version, RadioLayer[] Layers, double? CompassOffsetDeg = null, MagneticLayer[]? Magnetic = null);

    private sealed class RadioKindConverter() : JsonStringEnumConverter<RadioKind>(JsonNamingPolicy.SnakeCaseLower);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = [typeof(RadioKindConverter)])]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Document))]
    private sealed partial class DocumentJson : JsonSerializerContext;
}
