using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Sites;
using Aed.Station.Alerts;
using Aed.Station.Storage;

namespace Aed.Station.State;

/// <summary>
/// What a person at the console can do. Each action takes effect at once, and completes when it is on disk:
/// where it could not be saved it still stands, and <see cref="LogFailedException"/> says so.
/// </summary>
internal sealed class OperatorActions(Situation situation, Courier courier, LogWriter log, StationOptions options)
{
    private const int NameLimit = 60;
    private const int NoteLimit = 2000;

    public Task<AlertView> AcknowledgeAsync(string alertId, string? by)
    {
        by = CheckResponder(by);
        return SaveAsync((roster, now) =>
        {
            var (wearer, alert) = FindAlert(roster, alertId);
            return AlertView.Of(wearer.Alerts[alert.Kind].Acknowledge(by, now));
        });
    }

    public async Task<AlertView> ClearAsync(string alertId, string? by)
    {
        by = CheckResponder(by);
        var (cleared, silencesWearable) = situation.Use((roster, now) =>
        {
            var (wearer, alert) = FindAlert(roster, alertId);
            var cleared = wearer.Alerts[alert.Kind].Clear(by, now);
            bool isOtherSounding = wearer.Alerts.Open.Any(other => other.Kind.IsSoundedByWearable);
            return (cleared, alert.Kind.IsSoundedByWearable && !isOtherSounding);
        });
        if (silencesWearable)
        {
            // Not retried: a late reset could silence a new alarm. If it is missed, the alarm comes back here.
            _ = courier.SendAsync(cleared.WearerId, new ResetAlarmCommand());
        }

        await log.FlushAsync();
        return AlertView.Of(cleared);
    }

    public Task SetEvacuationAsync(bool isOrdered, string? by)
    {
        by = CheckText(by, "The name", NameLimit);
        situation.Change((roster, now) => roster.SetEvacuation(isOrdered, by, now));
        courier.SendDueOrders();
        return log.FlushAsync();
    }

    /// <summary>Null leaves a setting as it is. The wearer need not have been heard yet.</summary>
    public Task<WearerSettings> ConfigureAsync(string wearerId, string? name, IReadOnlyList<int>? restrictedFloors)
    {
        string? newName = CheckText(name, "The name", NameLimit);
        return SaveAsync((roster, _) =>
        {
            var wearer = roster.Enrol(wearerId)
                ?? throw new UserException($"This console already holds {Roster.WearerLimit} wearers.");
            foreach (int level in restrictedFloors ?? [])
            {
                CheckFloor(wearer.Site, level);
            }

            roster.Configure(wearer, wearer.Settings with
            {
                Name = name is null ? wearer.Settings.Name : newName,
                RestrictedFloors = restrictedFloors?.Distinct().Order().ToList() ?? wearer.Settings.RestrictedFloors,
            });
            return wearer.Settings;
        });
    }

    public async Task<CommandOutcome> SetFloorAsync(string wearerId, int level, string? by)
    {
        by = CheckText(by, "The name", NameLimit);
        var site = situation.Use((roster, _) => roster.Get(wearerId).Site);
        var floor = CheckFloor(site, level);
        var outcome = await courier.SendAsync(wearerId, new AnchorCommand(site!, level));
        if (outcome == CommandOutcome.Accepted)
        {
            await RecordAsync("floor", $"Floor set by hand to {floor.DisplayName}", wearerId, by);
        }

        return outcome;
    }

    public async Task<CommandOutcome> ZeroAsync(string wearerId)
    {
        situation.Change((roster, _) => roster.Get(wearerId));
        var outcome = await courier.SendAsync(wearerId, new ZeroCommand());
        if (outcome == CommandOutcome.Accepted)
        {
            await RecordAsync("zero", "Height zeroed", wearerId, by: null);
        }

        return outcome;
    }

    public Task SetRecordingAsync(string wearerId, bool isOn)
    {
        situation.Change((roster, now) => roster.SetRecording(roster.Get(wearerId), isOn, now));
        courier.SendDueOrders();
        return log.FlushAsync();
    }

    public Task AddNoteAsync(string? text, string? wearerId, string? by)
    {
        if (wearerId is not null)
        {
            situation.Change((roster, _) => roster.Get(wearerId));
        }

        text = CheckText(text, "The note", NoteLimit) ?? throw new UserException("The note is empty.");
        return RecordAsync("note", text, wearerId, CheckText(by, "The name", NameLimit));
    }

    /// <summary>Erases all that is held about a wearer. One who is still in reach comes back as a stranger.</summary>
    public async Task DeleteWearerAsync(string wearerId)
    {
        situation.Change((roster, _) => roster.Get(wearerId));
        await Deletion.ThinOutAsync(log, wearerId);
        situation.Change((roster, now) => roster.Erase(wearerId, now));
        await log.FlushAsync();
    }

    private static (Wearer Wearer, Alert Alert) FindAlert(Roster roster, string id)
    {
        var alert = roster.Shown.SelectMany(wearer => wearer.Alerts.Open).FirstOrDefault(alert => alert.Id == id)
            ?? throw new NotFoundException("That alert is not open. It may just have been cleared.");
        return (roster.Get(alert.WearerId), alert);
    }

    private static Floor CheckFloor(Site? site, int level) =>
        site is null
            ? throw new UserException("Floors need a site. Start the console with --site FILE.")
            : site.FindFloor(level) ?? throw new UserException($"{site.Name} has no floor at level {level}.");

    // Those that override the direction of writing could turn the floor that follows a name from 12 into 21.
    private static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>Trimmed, or null when blank.</summary>
    private static string? CheckText(string? text, string what, int limit)
    {
        text = text?.Trim();
        if (text?.Length > limit)
        {
            throw new UserException($"{what} is longer than {limit} characters.");
        }

        if (text?.Any(IsControl) == true)
        {
            throw new UserException($"{what} must be one line, with no control characters.");
        }

        return string.IsNullOrEmpty(text) ? null : text;
    }

    private string? CheckResponder(string? by) =>
        CheckText(by, "The name", NameLimit)
        ?? (options.Profile == Profile.Care ? throw new UserException("Say who is responding: care records need a name.") : null);

    private Task RecordAsync(string kind, string text, string? wearerId, string? by)
    {
        situation.Change((roster, now) => roster.Record(new JournalEntry(now, kind, text, wearerId, by)));
        return log.FlushAsync();
    }

    private async Task<T> SaveAsync<T>(Func<Roster, DateTimeOffset, T> change)
    {
        var result = situation.Use(change);
        await log.FlushAsync();
        return result;
    }
}

internal sealed class NotFoundException(string message) : UserException(message);
