using Aed.Firmware.Protocol;

namespace Aed.Link.Anchoring;

/// <summary>The floor that a host stands on.</summary>
internal sealed record HostFloor(SiteTable Site, int Level)
{
    /// <summary>
    /// How close a wearer who reports this floor must seem, to be anchored to the host's. One who reports that very floor
    /// only needs it confirmed. One who is certain of being just overhead is most likely right, and heard through the ceiling.
    /// </summary>
    public Closeness NeededToAnchor(int? floor, bool isCertain) => floor switch
    {
        { } level when level == Level => Closeness.Near,
        { } level when isCertain && Site.IsJustBelow(Level, level) => Closeness.VeryClose,
        _ => Closeness.Close,
    };
}
