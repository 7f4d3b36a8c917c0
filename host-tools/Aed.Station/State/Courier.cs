using Aed.Link;

namespace Aed.Station.State;

/// <summary>Carries commands to wearables, outside the situation's lock.</summary>
internal sealed class Courier(IWearerSource source, Situation situation, TimeProvider time, CancellationToken stopping)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public void SendDueOrders()
    {
        foreach (var order in situation.TakeDueOrders())
        {
            _ = DeliverAsync(order);
        }
    }

    /// <summary>Sends once. For commands that would be wrong if they arrived late, such as a floor.</summary>
    public async Task<CommandOutcome> SendAsync(string wearerId, WearerCommand command)
    {
        using var timeOut = new CancellationTokenSource(Patience, time);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(timeOut.Token, stopping);
        try
        {
            return await source.SendAsync(wearerId, command, cancellation.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            return CommandOutcome.Unreachable;
        }
    }

    private async Task DeliverAsync(DueOrder order)
    {
        var outcome = CommandOutcome.Unreachable;
        try
        {
            outcome = await SendAsync(order.Wearer.Id, order.Command).ConfigureAwait(false);
        }
        finally
        {
            situation.Complete(order, outcome);
        }
    }
}

internal sealed record DueOrder(Wearer Wearer, WearerCommand Command, int Boot);
