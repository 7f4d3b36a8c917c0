using Aed.Link.Anchoring;
using Aed.Sites;

namespace Aed.Station.State;

/// <summary>The console's own site and the directory's, by the id that a reading gives for its floor.</summary>
internal sealed class KnownSites
{
    private readonly Dictionary<int, Site> _byId = [];

    public KnownSites(Site? own, BuildingDirectory? directory)
    {
        Own = own;
        Site[] owned = own is null ? [] : [own];
        Directory = directory ?? new BuildingDirectory(owned);
        foreach (var site in Directory.Sites.Concat(owned))
        {
            _byId[SiteTables.IdOf(site)] = site;
        }
    }

    public Site? Own { get; }

    public BuildingDirectory Directory { get; }

    /// <summary>Null where the id is unknown. The console's own file wins over the directory's copy of it.</summary>
    public Site? Find(int? id) => id is null ? null : _byId.GetValueOrDefault(id.Value);

    /// <summary>Leaves out a floor that is counted in an unknown building, which would pass for one of this.</summary>
    public LoggedReading WithoutForeignFloor(LoggedReading logged) =>
        Own is not null && logged.Reading.SiteId is { } id && !_byId.ContainsKey(id)
            ? logged with { Reading = logged.Reading with { Floor = null, IsFloorCertain = false }, Position = null }
            : logged;
}
