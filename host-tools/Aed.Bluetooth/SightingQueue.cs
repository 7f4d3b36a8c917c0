using System.Threading.Channels;
using Aed.Link;

namespace Aed.Bluetooth;

/// <summary>
/// Carries sightings from an adapter's callbacks to a scan. Wearables advertise again, so the oldest may be dropped.
/// </summary>
internal static class SightingQueue
{
    private const int Capacity = 1024;

    public static Channel<Sighting> Create() =>
        Channel.CreateBounded<Sighting>(new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest });
}
