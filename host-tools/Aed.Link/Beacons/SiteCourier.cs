using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Link.Anchoring;
using Aed.Link.Streams;
using Aed.Link.Wearables;

namespace Aed.Link.Beacons;

/// <summary>
/// The other half of a beacon. An advertisement has no room for an address, floor heights and landings, so this connects
/// to each wearable that comes close, hands them over with the floor, and lets go at once, to leave it free for a console.
/// </summary>
/// <param name="report">Hears of each wearable that was served, or could not be.</param>
internal sealed class SiteCourier(
    IRadio radio, TeamKey key, TimeProvider time, BeaconPlan plan, WearableFilter filter, Action<string> report)
{
    private static readonly TimeSpan BetweenVisits = TimeSpan.FromSeconds(30);

    private readonly HostClock _clock = new(time);
    private readonly HostFloor _floor = new(SiteTables.From(plan.Site), plan.Level);
    private readonly CandidateTable _candidates = new();

    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            await foreach (var sighting in radio.ScanAsync(cancellation))
            {
                var candidate = _candidates.Note(sighting, _clock.Now);
                bool isClose = candidate.Signal.Judge(_clock.Now) >= Closeness.Close;
                if (isClose && filter.MayAllow(sighting) && candidate.IsDue(_clock.Now))
                {
                    candidate.Attempt = VisitAsync(candidate, cancellation);
                }
            }
        }
        finally
        {
            await _candidates.WhenAttemptsEndAsync();
        }
    }

    private async Task VisitAsync(Candidate candidate, CancellationToken cancellation)
    {
        try
        {
            await using var client = await WearableClient.ConnectAsync(radio, candidate.Address, key, time, cancellation);
            if (filter.Allows(candidate.Address, client.Id) && !await ServeAsync(client, candidate, cancellation))
            {
                candidate.BackOff(TimeSpan.Zero, _clock.Now);
                return;
            }
        }
        catch (Exception problem) when (problem is LinkLostException or OperationCanceledException)
        {
            candidate.BackOff(TimeSpan.Zero, _clock.Now);
            return;
        }
        catch (GattRefusedException refusal)
        {
            report($"{candidate.Address} refused the site: {refusal.Explain()}.");
        }
        catch (UnsupportedWearableException problem)
        {
            report(problem.Message);
        }

        candidate.LeaveUntil(_clock.Now + BetweenVisits);
    }

    /// <returns>False if the floor could not be given yet.</returns>
    private async Task<bool> ServeAsync(WearableClient client, Candidate candidate, CancellationToken cancellation)
    {
        await client.GiveSiteAsync(_floor.Site, cancellation);
        var reading = ReadingFrame.Decode(await client.ReadAsync(Gatt.Readings, cancellation));
        if (reading is { IsFloorCertain: true } && reading.Floor == plan.Level)
        {
            return true;
        }

        // A first pairing and upload take seconds, in which the wearer may have left.
        if (reading?.Activity is not (Activity.Still or Activity.Level)
            || candidate.Signal.Judge(_clock.Now) < _floor.NeededToAnchor(reading.Floor, reading.IsFloorCertain))
        {
            return false;
        }

        await client.SendAsync(ControlWrite.Anchor(_floor.Site.Id, _floor.Level), cancellation);
        report($"Anchored wearable {client.Id}.");
        return true;
    }
}
