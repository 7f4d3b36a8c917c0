using Aed.Firmware.Protocol;

namespace Aed.Link.Anchoring;

/// <summary>The floor that a host stands on.</summary>
internal sealed record HostFloor(SiteTable Site, int Level)
{
    /// <summary>
    /// How close a wearer who reports this floor must seem, to be moved to the host's. One who is certain of being just
    /// overhead is most likely right, and heard through the ceiling.
    /// </summary>
    public Closeness NeededToMove(int? floor, bool isCertain) =>
        isCertain && floor is { } level && Site.IsJustBelow(Level, level) ? Closeness.VeryClose : Closeness.Close;
}
