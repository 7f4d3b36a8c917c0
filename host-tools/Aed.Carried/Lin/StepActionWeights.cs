using System.Text.Json;
using System.Text.Json.Serialization;

namespace Aed.Carried.Lin;

/// <summary>
/// An LSTM with one input. Gates are in the order input, forget, cell, output; Recurrent has a row for each unit.
/// </summary>
internal sealed record LstmWeights(float[] Input, float[] Recurrent, float[] Bias);

/// <summary>The trained step-action model, as tools/Aed.StepActionTraining writes it. Output has a row for each action.</summary>
internal sealed record StepActionWeights(
    int Version, LstmWeights Encoder, LstmWeights Decoder, float[] Output, float[] OutputBias)
{
    public const int CurrentVersion = 1;
    public const string FileName = "step-action-weights.json";

    private static readonly Lazy<StepActionWeights> Embedded = new(() =>
    {
        using var reader = new StreamReader(typeof(StepActionWeights).Assembly.GetManifestResourceStream(FileName)!);
        return Parse(reader.ReadToEnd());
    });

    public static StepActionWeights Shipped => Embedded.Value;

    public static StepActionWeights Parse(string json)
    {
        StepActionWeights? weights = JsonSerializer.Deserialize(json, WeightsJson.Default.StepActionWeights);
        return weights is { Version: CurrentVersion }
            ? weights
            : throw new InvalidDataException($"The step-action weights are version {weights?.Version}, not {CurrentVersion}.");
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(StepActionWeights))]
internal sealed partial class WeightsJson : JsonSerializerContext;
