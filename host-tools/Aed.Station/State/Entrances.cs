using Aed.Link;
using Aed.Link.Anchoring;
using Aed.Sites;

namespace Aed.Station.State;

/// <summary>
/// Song's building directory at work: the last GPS fix outdoors tells which building a wearer entered, and on which floor.
/// </summary>
internal sealed class Entrances(Situation situation, Courier courier, PlanTracking tracking, KnownSites sites)
{
    /// <summary>Anchors a wearer on the entrance's floor, and starts their track at its door.</summary>
    public async Task<CommandOutcome> AnchorAsync(string wearerId, Site entered, Entrance entrance)
    {
        var site = sites.Find(SiteTables.IdOf(entered))!;
        var wearer = situation.Use((roster, _) => roster.Get(wearerId));
        var outcome = await courier.SendAsync(wearerId, new AnchorCommand(site, entrance.Level));
        situation.Change((roster, now) =>
        {
            // The wearer's data may have been deleted while the command was under way.
            if (outcome == CommandOutcome.Accepted && roster.Find(wearerId) == wearer)
            {
                roster.Record(
                    new JournalEntry(now, "floor", $"Entered {site.Name} by {entrance.Name ?? "an entrance"}", wearerId));
                tracking.StartAt(wearer, site, entrance);
            }
        });
        return outcome;
    }
}
