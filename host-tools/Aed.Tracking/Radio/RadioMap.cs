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

/// <summary>What a survey found.</summary>
/// <param name="CompassOffsetDeg">Added to a compass heading, it gives a plan heading: declination plus the plan's
/// rotation.</param>
internal sealed record RadioMap(IReadOnlyList<RadioLayer> Layers, double? CompassOffsetDeg = null);
