using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aed.Bluetooth.Browser;

/// <summary>From the tool to web-bluetooth.js.</summary>
internal sealed record BridgeRequest(string Operation)
{
    public int Id { get; init; }

    /// <summary>Numbers each connection, so that news of an old one is not taken for the next.</summary>
    public int Link { get; init; }

    public string? Device { get; init; }

    public Guid? Characteristic { get; init; }

    public byte[]? Value { get; init; }

    public IReadOnlyList<Guid>? Services { get; init; }
}

/// <summary>From web-bluetooth.js to the tool.</summary>
internal sealed record BridgeReport(
    string Kind, int Id, int Link, string? Device, Guid Characteristic, byte[]? Value, string? Text);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(BridgeRequest))]
[JsonSerializable(typeof(BridgeReport))]
internal sealed partial class BridgeJson : JsonSerializerContext;
