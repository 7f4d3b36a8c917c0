namespace Aed.Link.Wearables;

/// <summary>Finds out which wearables are in range.</summary>
internal static class WearableSurvey
{
    /// <summary>The last sighting of each, strongest first. It ends early at a sighting that is enough.</summary>
    public static async Task<List<Sighting>> RunAsync(
        IRadio radio, TimeSpan duration, Predicate<Sighting> isEnough, CancellationToken cancellation)
    {
        var found = new Dictionary<string, Sighting>();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(duration);
        try
        {
            await foreach (var sighting in radio.ScanAsync(limit.Token))
            {
                // The name comes in a scan response, which not every advertisement gets.
                found[sighting.Address] =
                    sighting with { Name = sighting.Name ?? found.GetValueOrDefault(sighting.Address)?.Name };
                if (isEnough(sighting))
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
        }

        return [.. found.Values.OrderByDescending(sighting => sighting.RssiDbm)];
    }
}
