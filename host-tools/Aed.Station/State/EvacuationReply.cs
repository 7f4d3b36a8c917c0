using Aed.Link;

namespace Aed.Station.State;

/// <summary>
/// How far the order to leave has got with one wearer. A wearable keeps an answer until that order is withdrawn, which may
/// never reach it. So an answer counts only if the wearable is known to have been without one since this order was given.
/// </summary>
internal sealed class EvacuationReply
{
    private bool _wasUnanswered;
    private bool _isAcknowledged;
    private bool _mustWithdraw;

    /// <summary>Takes up where an earlier run of the console left off.</summary>
    public void Restore(Evacuation evacuation, Reading last)
    {
        bool isSinceOrder = evacuation.IsInForce && last.MeasuredAt >= evacuation.OrderedAt;
        _wasUnanswered = isSinceOrder;
        _isAcknowledged = isSinceOrder && ShowsAnswer(last);
        _mustWithdraw = !evacuation.IsInForce && ShowsOrder(last);
    }

    public void Restart(bool isOrdered) => (_wasUnanswered, _isAcknowledged, _mustWithdraw) = (false, false, !isOrdered);

    /// <returns>True for the reading that brings the wearer's answer.</returns>
    public bool Note(Reading newest, Evacuation inForce)
    {
        bool isSinceOrder = !newest.IsBackfill || newest.MeasuredAt >= inForce.OrderedAt;
        _wasUnanswered |= isSinceOrder && !ShowsAnswer(newest);
        bool isAnswer = isSinceOrder && _wasUnanswered && !_isAcknowledged && ShowsAnswer(newest);
        _isAcknowledged |= isAnswer;
        return isAnswer;
    }

    public void NoteAccepted(EvacuateCommand command)
    {
        _wasUnanswered |= command.IsOrdered;
        _mustWithdraw &= command.IsOrdered;
    }

    public EvacuateCommand? FindDue(Reading newest, bool isEvacuating)
    {
        if (!isEvacuating)
        {
            return _mustWithdraw ? new EvacuateCommand(false) : null;
        }

        if (StateOf(newest) != "sending")
        {
            return null;
        }

        // A wearable that holds an old answer would stay silent, so that is withdrawn first.
        return new EvacuateCommand(IsOrdered: !ShowsAnswer(newest));
    }

    /// <summary>During an evacuation: "sending", "delivered" or "acknowledged".</summary>
    public string StateOf(Reading newest)
    {
        if (_isAcknowledged)
        {
            return "acknowledged";
        }

        return _wasUnanswered && ShowsOrder(newest) && !ShowsAnswer(newest) ? "delivered" : "sending";
    }

    private static bool ShowsOrder(Reading reading) => reading.Conditions.HasFlag(Conditions.EvacuationOrdered);

    private static bool ShowsAnswer(Reading reading) => reading.Conditions.HasFlag(Conditions.EvacuationAcknowledged);
}
