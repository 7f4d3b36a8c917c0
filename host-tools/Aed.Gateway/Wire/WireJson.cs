using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Aed.Common;
using Aed.Link;
using Aed.Sites;

namespace Aed.Gateway.Wire;

/// <summary>The JSON of every message. Events and commands name their kind in "type", as in "link_change".</summary>
internal static class WireJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IncludeFields = true, // Vector3 has fields.
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowOutOfOrderMetadataProperties = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new SiteConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NameSubtypes } },
    };

    public static byte[] Encode<T>(T message) => JsonSerializer.SerializeToUtf8Bytes(message, Options);

    /// <exception cref="JsonException">The payload is not such a message.</exception>
    public static T Decode<T>(ReadOnlySpan<byte> payload)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(payload, Options) ?? throw new JsonException("The message is null.");
        }
        catch (Exception problem) when (problem is NotSupportedException or UserException or InvalidOperationException)
        {
            throw new JsonException(problem.Message, problem);
        }
    }

    private static void NameSubtypes(JsonTypeInfo info)
    {
        if (info.Type != typeof(WearerEvent) && info.Type != typeof(WearerCommand))
        {
            return;
        }

        info.PolymorphismOptions = new JsonPolymorphismOptions { TypeDiscriminatorPropertyName = "type" };
        foreach (var subtype in info.Type.Assembly.GetTypes().Where(type => type.IsSubclassOf(info.Type) && !type.IsAbstract))
        {
            string name = JsonNamingPolicy.SnakeCaseLower.ConvertName(
                subtype.Name.Replace("Command", "", StringComparison.Ordinal));
            info.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(subtype, name));
        }
    }

    private sealed class SiteConverter : JsonConverter<Site>
    {
        public override Site Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            SiteFile.Parse(JsonElement.ParseValue(ref reader).GetRawText());

        public override void Write(Utf8JsonWriter writer, Site value, JsonSerializerOptions options) =>
            writer.WriteRawValue(SiteFile.ToJson(value));
    }
}
