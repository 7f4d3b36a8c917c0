using Aed.Dispatch;
using Aed.Link;
using Aed.Station.Alerts;

namespace Aed.Station.State;

/// <summary>Brings a wearer back from the log, as the last run of the console left them.</summary>
internal static class Resumption
{
    public static void Resume(Wearer wearer, SavedState saved, KnownSites sites, AlertRules rules, DateTimeOffset now)
    {
        if (saved.OpenRecordings.FirstOrDefault(open => open.WearerId == wearer.Id) is { } recording)
        {
            wearer.Orders.SetRecording(recording, restartsEstimator: false);
        }

        if (saved.Recall(wearer.Id, now) is not { } last)
        {
            return;
        }

        ResumeReading(wearer, last, sites);
        ResumeAlerts(wearer, saved.LastAlerts[wearer.Id], rules);
        if (saved.LastEvacuation is { } evacuation)
        {
            wearer.Orders.Evacuation.Restore(evacuation, last.Reading);
        }

        // The clock was set back since. The reading's true age is unknown, but it must not pass for live.
        if (last.Reading.MeasuredAt > now)
        {
            wearer.SetBack(last.Reading.MeasuredAt - now.Less(WearerLocation.StaleAfter));
        }
    }

    private static void ResumeReading(Wearer wearer, LoggedReading last, KnownSites sites)
    {
        wearer.TakeNewest(last.Reading, sites);
        wearer.HeardAt = last.Reading.HeardAt;
        wearer.BatteryPercent = last.BatteryPercent;
        if (wearer is { Site: { } site, Reading.Floor: { } level } && last.Position is { } position)
        {
            wearer.Place = new Place(site, level, position, wearer.StepsWalked);
        }
    }

    private static void ResumeAlerts(Wearer wearer, IEnumerable<Alert> lastAlerts, AlertRules rules)
    {
        var reading = wearer.Reading!;
        foreach (var alert in lastAlerts)
        {
            bool hasCause = alert.Kind == AlertKind.NoSignal
                ? reading.HeardAt < alert.RaisedAt
                : rules.HasCause(alert.Kind, reading, wearer);
            wearer.Alerts[alert.Kind].Restore(alert, hasCause, reading.MeasuredAt);
        }
    }
}
