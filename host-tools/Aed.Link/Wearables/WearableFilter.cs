using Aed.Firmware.Protocol;

namespace Aed.Link.Wearables;

/// <summary>The wearables that the user named, by id, name or address. Naming none allows all.</summary>
internal sealed class WearableFilter(IEnumerable<string> names)
{
    private const int IdDigitsInName = 4;

    private readonly HashSet<string> _names = new(names, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether it is worth connecting: an advertisement gives at most the end of the id.</summary>
    public bool MayAllow(Sighting sighting) => _names.Count == 0 || sighting.Name is null || Names(sighting);

    public bool Names(Sighting sighting) =>
        _names.Contains(sighting.Address)
            || _names.Any(name => NameOf(name).Equals(sighting.Name, StringComparison.OrdinalIgnoreCase));

    public bool Allows(string address, string id) => _names.Count == 0 || Names(address, id);

    public bool Names(string address, string id) =>
        _names.Contains(id) || _names.Contains(address) || _names.Contains(NameOf(id));

    private static string NameOf(string idOrName) => Gatt.NamePrefix + idOrName[Math.Max(0, idOrName.Length - IdDigitsInName)..];
}
