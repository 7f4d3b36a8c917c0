using System.Numerics;
using System.Text.Json.Serialization;
using Aed.Recordings;

namespace Aed.Tracking.Radio;

/// <summary>One scan at a known place.</summary>
/// <param name="Transmitters">Indexes into the layer's addresses.</param>
/// <param name="HeadingDeg">Which way the surveyor was walking; null if they stood.</param>
internal sealed record Fingerprint(
    [property: JsonPropertyName("x_m")] double XM,
    [property: JsonPropertyName("y_m")] double YM,
    int[] Transmitters,
    int[] RssiDbm,
    int? HeadingDeg = null)
{
    /// <summary>
    /// The body shadows the transmitters behind it, so a scan sounds like one made this far ahead, and is placed there.
    /// </summary>
    public const double LeadM = 2.5;
}

/// <summary>What one radio heard on one floor.</summary>
internal sealed record RadioLayer(int Level, RadioKind Radio, string[] Addresses, Fingerprint[] Fingerprints);

/// <summary>The magnetic field at one of a surveyor's steps, along the plan's x and y and up.</summary>
internal sealed record MagneticReading(
    [property: JsonPropertyName("x_m")] double XM,
    [property: JsonPropertyName("y_m")] double YM,
    [property: JsonPropertyName("x_ut")] float XUt,
    [property: JsonPropertyName("y_ut")] float YUt,
    float UpUt)
{
    [JsonIgnore]
    public Vector3 FieldUt => new(XUt, YUt, UpUt);
}

internal sealed record MagneticLayer(int Level, MagneticReading[] Readings);

/// <summary>What a survey found.</summary>
/// <param name="CompassOffsetDeg">From a compass heading to a plan heading: declination plus the plan's rotation.</param>
internal sealed record RadioMap(
    IReadOnlyList<RadioLayer> Layers, IReadOnlyList<MagneticLayer> MagneticLayers, double? CompassOffsetDeg = null);
