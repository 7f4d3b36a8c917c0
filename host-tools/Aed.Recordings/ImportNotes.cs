namespace Aed.Recordings;

/// <summary>
/// What was left out or put right while reading, for the user to see. A kind of note appears once, with a count.
/// </summary>
internal sealed class ImportNotes
{
    private readonly OrderedDictionary<string, long> _counts = [];

    public IEnumerable<string> Lines => _counts.Select(note => note.Value > 1 ? $"{note.Key} ({note.Value} times)" : note.Key);

    public void Once(string note) => _counts.TryAdd(note, 1);

    public void Count(string note) => _counts[note] = _counts.GetValueOrDefault(note) + 1;
}
