namespace Aed.Link.Wearables;

/// <summary>The addresses that a scan has heard. Anyone can advertise under ever new ones, so only so many are kept.</summary>
internal sealed class CandidateTable(int capacity = CandidateTable.UsualCapacity)
{
    public const int UsualCapacity = 4096;

    private readonly Dictionary<string, Candidate> _byAddress = [];

    public Candidate Note(Sighting sighting, TimeSpan now)
    {
        if (!_byAddress.TryGetValue(sighting.Address, out var candidate))
        {
            MakeRoom();
            _byAddress[sighting.Address] = candidate = new Candidate(sighting.Address);
        }

        candidate.Note(sighting, now);
        return candidate;
    }

    public Task WhenAttemptsEndAsync() => Task.WhenAll(_byAddress.Values.Select(candidate => candidate.Attempt));

    // A wearable does not advertise while it is linked, so those unheard for longest may be the very ones in use.
    private void MakeRoom()
    {
        var idle = _byAddress.Values.Where(candidate => candidate.Attempt.IsCompleted);
        if (_byAddress.Count >= capacity && idle.MinBy(candidate => candidate.SeenAt) is { } unheard)
        {
            _byAddress.Remove(unheard.Address);
        }
    }
}
