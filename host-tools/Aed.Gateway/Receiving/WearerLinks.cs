using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway.Receiving;

/// <summary>
/// Which gateways hold a link to each wearer. The old gateway often notices a hand-over after the new one,
/// so a wearer is out of reach only when none is left. Not thread-safe.
/// </summary>
internal sealed class WearerLinks(Action<LinkChange> onChange)
{
    // The latest to connect comes last.
    private readonly Dictionary<string, List<GatewayAddress>> _gatewaysByWearer = [];
    private readonly Dictionary<GatewayAddress, HashSet<string>> _wearersByGateway = [];

    public GatewayAddress? GatewayOf(string wearerId) => _gatewaysByWearer.GetValueOrDefault(wearerId)?[^1];

    public void Set(GatewayAddress gateway, string wearerId, bool isConnected, DateTimeOffset at)
    {
        var wearers = WearersOf(gateway);
        if (!(isConnected ? wearers.Add(wearerId) : wearers.Remove(wearerId)))
        {
            return;
        }

        bool wasInReach = _gatewaysByWearer.Remove(wearerId, out var gateways);
        gateways ??= [];
        gateways.Remove(gateway);
        if (isConnected)
        {
            gateways.Add(gateway);
        }

        bool isInReach = gateways.Count > 0;
        if (isInReach)
        {
            _gatewaysByWearer[wearerId] = gateways;
        }

        if (isInReach != wasInReach)
        {
            onChange(new LinkChange { WearerId = wearerId, HeardAt = at, IsConnected = isInReach });
        }
    }

    /// <summary>The gateway holds these wearers and no others.</summary>
    public void SetAll(GatewayAddress gateway, IReadOnlyList<string> wearerIds, DateTimeOffset at)
    {
        foreach (string gone in WearersOf(gateway).Except(wearerIds).ToList())
        {
            Set(gateway, gone, isConnected: false, at);
        }

        foreach (string wearerId in wearerIds)
        {
            Set(gateway, wearerId, isConnected: true, at);
        }
    }

    private HashSet<string> WearersOf(GatewayAddress gateway) =>
        _wearersByGateway.TryGetValue(gateway, out var wearers) ? wearers : _wearersByGateway[gateway] = [];
}
