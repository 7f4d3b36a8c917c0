using Aed.Common;
using Aed.Firmware.Protocol;
using Aed.Link.Anchoring;
using Aed.Sites;

namespace Aed.Link.Beacons;

/// <summary>Broadcasts one floor of a site, in each of the formats that the adapter allows.</summary>
internal sealed class BeaconStation : IAsyncDisposable
{
    private readonly Dictionary<BeaconFormat, IAsyncDisposable> _broadcasts = [];
    private readonly Dictionary<BeaconFormat, string> _leftOut = [];

    public IReadOnlyCollection<BeaconFormat> Formats => _broadcasts.Keys;

    /// <summary>The formats that are not being sent, each with the reason.</summary>
    public IReadOnlyDictionary<BeaconFormat, string> LeftOut => _leftOut;

    /// <exception cref="UserException">None of the formats can be sent.</exception>
    public static async Task<BeaconStation> StartAsync(IRadio radio, BeaconPlan plan, CancellationToken cancellation)
    {
        var station = new BeaconStation();
        try
        {
            foreach (var format in plan.Formats.Distinct())
            {
                await station.TryStartAsync(radio, plan, format, cancellation);
            }
        }
        catch
        {
            await station.DisposeAsync();
            throw;
        }

        return station.Formats.Count > 0
            ? station
            : throw new UserException(string.Join(' ', station._leftOut.Values.Distinct()));
    }

    /// <summary>Waits until cancelled.</summary>
    /// <exception cref="RadioUnavailableException">The adapter ended a broadcast.</exception>
    public async Task WatchAsync(CancellationToken cancellation)
    {
        var never = new TaskCompletionSource().Task;
        var stops = _broadcasts.Values.Select(broadcast => (broadcast as IBroadcast)?.Stopped ?? never);
        await Task.WhenAny(stops).WaitAsync(cancellation);
        throw new RadioUnavailableException(
            "The beacon has stopped, because the Bluetooth adapter was switched off or unplugged.");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var broadcast in _broadcasts.Values)
        {
            await broadcast.DisposeAsync();
        }
    }

    private async Task TryStartAsync(IRadio radio, BeaconPlan plan, BeaconFormat format, CancellationToken cancellation)
    {
        try
        {
            _broadcasts[format] = await radio.AdvertiseAsync(plan.Advertisement(format), cancellation);
        }
        catch (UserException problem)
        {
            _leftOut[format] = problem.Message;
        }
    }
}

/// <summary>What a beacon says.</summary>
internal sealed record BeaconPlan(Site Site, int Level)
{
    public IReadOnlyList<BeaconFormat> Formats { get; init; } = Enum.GetValues<BeaconFormat>();

    /// <summary>What a receiver one metre away measures. Wearables judge their distance by it.</summary>
    public int PowerAt1MDbm { get; init; } = BeaconFrame.UsualPowerAt1MDbm;

    /// <exception cref="UserException">The format cannot name this floor in a way that a wearable would trust.</exception>
    public byte[] Advertisement(BeaconFormat format)
    {
        SiteTables.RequireFloor(Site, Level);
        if (format == BeaconFormat.IndoorPositioning && Site.Position is null)
        {
            throw new UserException(
                "Indoor Positioning needs a position in the site file, by which wearables tell buildings apart.");
        }

        if (format == BeaconFormat.IndoorPositioning && Level < BeaconAdvertisement.LowestLevel)
        {
            throw new UserException($"Indoor Positioning cannot name a floor below {BeaconAdvertisement.LowestLevel}.");
        }

        var beacon = BeaconFloors.Emulate(SiteTables.From(Site), Level, format);
        beacon.PowerAt1MDbm = PowerAt1MDbm;
        return BeaconAdvertisement.Build(beacon);
    }
}
