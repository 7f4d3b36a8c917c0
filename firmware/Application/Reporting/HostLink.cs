using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>The state of the one connection.</summary>
internal sealed class HostLink
{
    public bool IsConnected;

    /// <summary>A bit for each <see cref="Characteristic"/>.</summary>
    public int Subscriptions;
}
