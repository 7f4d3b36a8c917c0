namespace Aed.Dispatch;

/// <summary>Holds messages until they are delivered, across restarts. Add and Remove return at once.</summary>
internal interface IOutbox
{
    /// <summary>Oldest first.</summary>
    IReadOnlyList<Letter> ReadAll();

    void Add(Letter letter);

    void Remove(Letter letter);
}

/// <summary>A message about a change in an alert.</summary>
/// <param name="Subject">What it says, for the operator: "fall was raised for Room 12".</param>
internal sealed record Letter(string Id, string WearerId, string AlertId, DateTimeOffset At, string Subject, string Body);
