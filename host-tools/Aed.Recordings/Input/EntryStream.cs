namespace Aed.Recordings.Input;

/// <summary>The entries of one file, read lazily, in the file's own order.</summary>
internal sealed record EntryStream(InputFile File, IEnumerable<Entry> Entries);
